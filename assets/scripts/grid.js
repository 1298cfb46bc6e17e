function row(cells, tag) {
  const line = document.createElement("tr");
  line.append(...cells.map((textContent) => Object.assign(document.createElement(tag), { textContent })));
  return line;
}

export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "sheet", tabIndex: 0 });
  root.setAttribute("role", "region");
  const update = () => {
    const table = document.createElement("table");
    table.createCaption().textContent = model.caption;
    root.setAttribute("aria-label", model.caption);
    table.createTHead().append(...model.rows.slice(0, model.heads).map((cells) => row(cells, "th")));
    table.createTBody().append(...model.rows.slice(model.heads).map((cells) => row(cells, "td")));
    root.hidden = !model.rows.length;
    root.replaceChildren(table);
  };
  model.on(["rows", "caption"], update);
  update();
  return root;
}
