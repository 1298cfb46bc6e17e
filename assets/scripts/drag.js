// Redraws Explore while a slider moves, and tells the server once it rests.
import { bandwidths, curves, efficiency, shape } from "./redraw.js";

const REST = 150; // milliseconds

/** Sets properties in this browser alone, and keeps what the server sends meanwhile for later. */
function overrides() {
  const held = new Map();
  const put = (model, name, value) => model.setv({ [name]: value }, { sync: false, check_eq: false });
  return {
    set(model, name, value) {
      if (!held.has(model)) {
        const entry = { name, theirs: model[name] };
        entry.listener = () => {
          if (model[name] === entry.mine) return;
          entry.theirs = model[name];
          put(model, name, entry.mine);
        };
        model.properties[name].change.connect(entry.listener);
        held.set(model, entry);
      }
      held.get(model).mine = value;
      put(model, name, value);
    },
    release() {
      for (const [model, { name, theirs, listener }] of held) {
        model.properties[name].change.disconnect(listener);
        put(model, name, theirs);
      }
      held.clear();
    },
  };
}

function same(a, b) {
  const [high, other] = [a, b].map(({ levels }) => Math.max(...levels));
  const alike = (level, k) => Math.abs(level / high - b.levels[k] / other) < 1e-9;
  return Math.abs(a.bw - b.bw) <= 1e-12 * a.bw && a.levels.length === b.levels.length && a.levels.every(alike);
}

export function render({ model, view: component }) {
  const [local, lifted] = [overrides(), new Set()];
  const unsent = new Map(); // how to send each slider's last value
  let [wanted, shown, flying] = [null, model.shown, []]; // `flying` are sent, and not yet shown
  let [timer, frame] = [0, 0];

  function layer(plot, name) {
    const figure = component.model.document.get_model_by_id(model.plots[plot]);
    return figure?.renderers.find((renderer) => renderer.name === `${plot}.${name}`);
  }

  // On the overlay a curve is painted alone, without the axes, the grid and the other layers.
  function lift(renderer) {
    const view = Bokeh.index.find_one(renderer);
    if (!view) return;
    Object.defineProperty(view, "needs_clip", { value: true, configurable: true });
    local.set(renderer, "level", "overlay");
    view.plot_view.request_repaint();
    lifted.add(view.plot_view);
  }

  function show(plot, name, data) {
    const renderer = layer(plot, name);
    if (!renderer) return;
    if (renderer.level !== "overlay") lift(renderer);
    local.set(renderer.data_source, "data", data);
  }

  function drawable({ bw, levels }) {
    if (!model.active || !levels.some((level) => level > 0)) return false;
    if (!shown.bw) return true; // only the kernel is on show
    const [least, most] = model.cells ? bandwidths(model.cells, levels) : [];
    return bw >= least && bw <= most;
  }

  function drawEstimate({ bw, levels }) {
    const { x, density, derivative, below } = curves(model.cells, bw, levels, shown.order);
    const y = below || density.map((height) => Math.max(height, shown.floor));
    show("density", "curve", { x, y, other: below ? density : x.map(() => NaN) });
    show("derivative", "curve", derivative ? { x, y: derivative } : { x: [], y: [] });
    for (const renderer of model.hidden.map((name) => layer(...name.split(".")))) {
      if (renderer?.visible) local.set(renderer, "visible", false);
    }
  }

  function drawKernel({ levels }) {
    const { x } = layer("kernel", "kernel").data_source.data;
    const shares = [0, 1].map((order) => efficiency(levels, order));
    show("kernel", "kernel", { x, y: shape(levels, x) });
    show("efficiency", "density_now", { x: [levels.length - 1], y: [shares[0]] });
    show("efficiency", "derivative_now", { x: [levels.length - 1], y: [shares[1]] });
    dispatchEvent(new CustomEvent("fkde-efficiency", { detail: shares }));
  }

  let kernel = null; // the levels last drawn here
  function draw() {
    frame = 0;
    if (!wanted || !drawable(wanted)) return;
    document.documentElement.classList.add("ahead");
    if (shown.bw) drawEstimate(wanted);
    if (kernel ? kernel !== wanted.levels : !same({ ...shown, levels: wanted.levels }, shown)) {
      kernel = wanted.levels;
      drawKernel(wanted);
    }
  }

  function giveWay() {
    local.release();
    for (const plot of lifted) plot.request_repaint();
    lifted.clear();
    document.documentElement.classList.remove("ahead");
    if (kernel) dispatchEvent(new CustomEvent("fkde-efficiency"));
    kernel = null;
  }

  function send() {
    clearTimeout(timer);
    if (!unsent.size) return;
    const valid = wanted.levels.some((level) => level > 0);
    if (valid && !same(wanted, flying.at(-1) ?? shown)) flying.push(wanted);
    for (const tell of unsent.values()) tell();
    unsent.clear();
    if (flying.length) return;
    wanted = null;
    giveWay();
  }

  function moved(event) {
    const { slider, name, value, tell } = event.detail;
    if (!model.active) return;
    event.preventDefault();
    wanted = { ...(wanted ?? shown), [name]: value };
    unsent.set(slider, tell);
    clearTimeout(timer);
    if (!drawable(wanted)) return send();
    timer = setTimeout(send, REST);
    frame ||= requestAnimationFrame(draw);
  }

  function answered() {
    const arrived = flying.findLastIndex((sent) => same(sent, model.shown));
    if (arrived >= 0) flying.splice(0, arrived + 1);
    else if (!same(shown, model.shown)) flying = []; // the server has its own idea, such as a rule's
    shown = model.shown;
    if (!flying.length && !unsent.size) wanted = null;
    if (wanted && drawable(wanted)) draw();
    else giveWay();
  }

  addEventListener("fkde-move", moved);
  for (const end of ["pointerup", "pointercancel", "keyup"]) addEventListener(end, send, true);
  model.on(["shown", "cells", "plots", "active"], answered);
}
