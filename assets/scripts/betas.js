const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";
const factorial = (k) => (k > 1 ? k * factorial(k - 1) : 1);

function format(beta) {
  return beta !== 0 && beta < 0.001 ? beta.toExponential(1) : `${+beta.toPrecision(3)}`;
}

export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "betas" });
  let [held, levels, pause] = [null, [], 0];

  function addRow(k) {
    const row = document.createElement("div");
    row.innerHTML = `<label for="b${k}"></label>
      <input id="b${k}" type="range" min="0" max="2" step="0.01"><span></span>`;
    const [label, range] = row.children;
    label.textContent = `β${[...`${k}`].map((digit) => SUBSCRIPTS[digit]).join("")}`;
    row.title = `The coefficient of |u|^${k}. The slider moves it times ${k}!, so Kα has all level.`;
    range.addEventListener("pointerdown", () => {
      held = range;
      model.dragging = true;
    });
    for (const end of ["pointerup", "pointercancel", "blur"]) {
      range.addEventListener(end, () => {
        held = null;
        model.dragging = false;
      });
    }
    range.addEventListener("input", () => {
      const value = levels.with(k, range.valueAsNumber);
      const detail = { slider: root, name: "levels", value, tell: () => (model.levels = value) };
      if (dispatchEvent(new CustomEvent("fkde-move", { detail, cancelable: true }))) detail.tell();
    });
    root.append(row);
  }

  function update(given) {
    levels = given;
    clearTimeout(pause);
    root.classList.remove("waiting");
    while (root.children.length > levels.length) root.lastChild.remove();
    while (root.children.length < levels.length) addRow(root.children.length);
    root.classList.toggle("many", levels.length > 8);
    levels.forEach((level, k) => {
      const [, range, shown] = root.children[k].children;
      if (range !== held) range.value = level;
      shown.textContent = format(level / factorial(k));
      range.setAttribute("aria-valuetext", shown.textContent);
    });
  }

  // A change in the number of rows lays the whole page out again, so it waits for α to pause.
  addEventListener("fkde-move", ({ detail }) => {
    if (detail.name !== "levels") return;
    if (detail.slider === root) return update(detail.value);
    root.classList.add("waiting");
    clearTimeout(pause);
    pause = setTimeout(update, 120, detail.value);
  });
  model.on("levels", () => update(model.levels));
  update(model.levels);
  return root;
}
