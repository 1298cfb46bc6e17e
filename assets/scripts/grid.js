import { element } from "./element.js";

const WORDS = new Intl.Collator("en", { numeric: true });

function row(cells, tag) {
  const line = element("tr");
  line.append(...cells.map((textContent) => element(tag, { textContent })));
  return line;
}

// By the number that a cell starts with, and otherwise as words.
function order(a, b) {
  const [x, y] = [a, b].map((cell) => parseFloat(cell.replaceAll(",", "").replace("−", "-")));
  return x - y || WORDS.compare(a, b);
}

export function render({ model }) {
  const root = element("div", { className: model.sortable ? "sheet sortable" : "sheet", tabIndex: 0, role: "region" });
  let [by, direction] = [-1, 1];

  function offerSorting(cell, column) {
    const onclick = () => {
      [by, direction] = [column, by === column ? -direction : 1];
      update();
      root.querySelectorAll("th button")[column].focus();
    };
    if (column === by) cell.ariaSort = direction > 0 ? "ascending" : "descending";
    cell.replaceChildren(element("button", { textContent: cell.textContent, onclick }));
  }

  function update() {
    const [table, body] = [element("table"), model.rows.slice(model.heads)];
    if (by >= 0) body.sort((a, b) => direction * order(a[by], b[by]));
    table.createCaption().textContent = model.caption;
    root.ariaLabel = model.caption || "Table";
    table.createTHead().append(...model.rows.slice(0, model.heads).map((cells) => row(cells, "th")));
    table.createTBody().append(...body.map((cells) => row(cells, "td")));
    if (model.sortable) table.querySelectorAll("th").forEach(offerSorting);
    root.hidden = !model.rows.length;
    root.replaceChildren(table);
  }

  model.on(["rows", "caption"], update);
  update();
  return root;
}
