const NOTCHES = 300;

export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "field" });
  root.innerHTML = `<label for="range"></label><input class="box" inputmode="decimal">
    <span class="unit"></span><input id="range" type="range"><p class="hint" id="hint"></p>`;
  const [label, box, unit, range, hint] = root.children;
  range.setAttribute("aria-describedby", "hint");
  const stepped = () => model.step > 0 && !model.log;
  const scale = (value) => (model.log ? Math.log(value) : value);
  const snap = (value) => (model.step ? Math.round(value / model.step) * model.step : value);
  const text = (value) =>
    model.step >= 1 ? value.toLocaleString("en") : `${+(value / model.unit_size).toPrecision(3)}`;

  function fromRange() {
    if (stepped()) return range.valueAsNumber;
    const at = scale(model.start) + ((scale(model.end) - scale(model.start)) * range.value) / NOTCHES;
    const value = (model.log ? Math.exp(at) : at) / model.unit_size;
    return snap(+value.toPrecision(model.step ? 2 : 3) * model.unit_size);
  }

  function showValue(value) {
    box.value = text(value);
    box.removeAttribute("aria-invalid");
    range.setAttribute("aria-valuetext", `${box.value} ${model.unit}`.trim());
  }

  // The server's echo of an earlier position must not pull the handle back.
  let held = false;
  function update() {
    label.textContent = model.label;
    box.setAttribute("aria-label", `${model.label}, typed`);
    unit.textContent = model.unit;
    hint.textContent = model.hint;
    if (held) return;
    const [min, max, step] = stepped() ? [model.start, model.end, model.step] : [0, NOTCHES, 1];
    Object.assign(range, { min, max, step });
    const share = (scale(model.value) - scale(model.start)) / (scale(model.end) - scale(model.start));
    if (stepped()) range.value = model.value;
    else if (fromRange() !== model.value) range.value = share * NOTCHES;
    showValue(model.value);
  }

  range.addEventListener("pointerdown", () => (model.dragging = held = true));
  for (const end of ["pointerup", "pointercancel", "blur"]) {
    range.addEventListener(end, () => (model.dragging = held = false));
  }
  range.addEventListener("input", () => {
    const value = fromRange();
    showValue(value);
    // The plots may take the move, draw it themselves, and tell the server when the slider rests.
    const tell = () => (model.value = value);
    const detail = { slider: root, name: model.drives, value: model.meanings[value] ?? value, tell };
    if (!model.drives || dispatchEvent(new CustomEvent("fkde-move", { detail, cancelable: true }))) tell();
  });
  box.addEventListener("change", () => {
    const typed = model.step >= 1 ? box.value.replace(/[,_ ]/g, "") : box.value.replace(",", ".");
    const value = snap(Number(typed.trim() || NaN) * model.unit_size);
    const allowed = model.open_ended ? value > 0 : value >= model.start && value <= model.end;
    if (allowed && Number.isFinite(value)) {
      model.value = value;
      update();
    } else {
      const span = model.open_ended ? "above 0" : `from ${text(model.start)} to ${text(model.end)}`;
      box.setAttribute("aria-invalid", "true");
      hint.textContent = `Type a number ${span}.`;
    }
  });
  model.on(["value", "start", "end", "label", "hint", "unit", "unit_size"], update);
  update();
  return root;
}
