export function render({ model }) {
  const root = Object.assign(document.createElement("button"), { className: "opener" });
  const update = () => {
    root.textContent = model.label;
    root.setAttribute("aria-expanded", model.open);
  };
  root.addEventListener("click", () => (model.open = !model.open));
  model.on(["open", "label"], update);
  update();
  return root;
}
