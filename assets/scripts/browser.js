export function render({ model }) {
  // Replaced, not pushed: the Back button should not walk through every move of a slider.
  const update = () => model.query && history.replaceState(null, "", `?${model.query}`);
  model.on("query", update);
  update();
  model.narrow = window.innerWidth < 900;
}
