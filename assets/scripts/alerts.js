import { element } from "./element.js";

export function render({ model }) {
  const root = element("div", { className: model.steady ? "remedies steady" : "remedies" });
  const update = () => {
    const items = model.entries.map(([textContent, button]) => {
      const item = element("p");
      item.append(element("span", { textContent }));
      const onclick = () => model.send_msg({ button });
      if (button) item.append(element("button", { className: "plain", textContent: button, onclick }));
      return item;
    });
    root.replaceChildren(...items);
  };
  model.on("entries", update);
  update();
  return root;
}
