const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";
const factorial = (k) => (k > 1 ? k * factorial(k - 1) : 1);

function format(beta) {
  return beta !== 0 && beta < 0.001 ? beta.toExponential(1) : `${+beta.toPrecision(3)}`;
}

export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "betas" });
  let held = null;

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
      model.levels = model.levels.map((level, i) => (i === k ? range.valueAsNumber : level));
    });
    root.append(row);
  }

  function update() {
    const { levels } = model;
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

  model.on("levels", update);
  update();
  return root;
}
