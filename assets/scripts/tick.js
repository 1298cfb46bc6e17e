export function render({ model }) {
  const root = Object.assign(document.createElement("label"), { className: "option" });
  const input = Object.assign(document.createElement("input"), { type: "checkbox" });
  root.append(input, model.label);
  root.title = model.hint;
  const update = () => (input.checked = model.value);
  input.addEventListener("change", () => (model.value = input.checked));
  model.on("value", update);
  update();
  return root;
}
