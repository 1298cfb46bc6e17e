// An axis label: the body of a function of `tick`, which Bokeh calls.
const value = +tick.toPrecision(14);
const size = Math.abs(value);
const span = Math.abs(ticks[ticks.length - 1] - ticks[0]);
if (size < 1e-12 * span && ticks[0] <= 0) return "0";
const plain = size === 0 || (size >= (span > 5e-4 && ticks.includes(0) ? 1e-4 : 1e-3) && size < 1e7) || (size >= 1e7 && span < size / 1e4);
const grouping = size >= 1e4; // so that years stay whole
const text = plain
  ? value.toLocaleString("en", { maximumSignificantDigits: 14, useGrouping: grouping })
  : value.toExponential().replace("+", "");
return text.replaceAll("-", "−");
