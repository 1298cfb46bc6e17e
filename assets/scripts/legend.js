export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "legend" });
  const update = () => {
    const title = Object.assign(document.createElement("h2"), { textContent: model.title });
    const entries = model.entries.map(([label, colour, shape]) => {
      const mark = Object.assign(document.createElement("i"), { className: shape });
      mark.style.color = colour;
      const entry = document.createElement("span");
      entry.append(mark, label);
      return entry;
    });
    root.replaceChildren(title, ...entries);
  };
  model.on(["title", "entries"], update);
  update();
  return root;
}
