export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "legend" });
  let shares; // the efficiencies of a kernel that the server has yet to hear of
  const update = () => {
    const fresh = [...(shares ?? [])].map((share) => `${(100 * share).toFixed(1)}%`);
    const title = Object.assign(document.createElement("h2"), { textContent: model.title });
    const entries = model.entries.map(([label, colour, shape]) => {
      const mark = Object.assign(document.createElement("i"), { className: shape });
      mark.style.color = colour;
      const entry = document.createElement("span");
      entry.append(mark, label.replace(/[\d.]+%/, (old) => fresh.shift() ?? old));
      return entry;
    });
    root.replaceChildren(title, ...entries);
  };
  if (model.title === "Efficiency") {
    addEventListener("fkde-efficiency", ({ detail }) => {
      shares = detail;
      update();
    });
  }
  model.on(["title", "entries"], update);
  update();
  return root;
}
