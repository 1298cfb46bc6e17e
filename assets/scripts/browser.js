const THEME = "fkde-theme";

function stored(choice) {
  try {
    if (choice) localStorage.setItem(THEME, choice);
    return localStorage.getItem(THEME);
  } catch {
    return choice; // the browser may refuse storage
  }
}

export function render({ model }) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const linked = new URLSearchParams(location.search).get("theme");
  const follow = () => {
    const choice = stored(model.chosen) || linked;
    model.dark = choice ? choice === "dark" : system.matches;
  };
  system.addEventListener("change", follow);
  model.on("chosen", follow);
  follow();

  // Replaced, not pushed: the Back button should not walk through every move of a slider.
  const update = () => model.query && history.replaceState(null, "", `?${model.query}`);
  model.on("query", update);
  update();
  model.narrow = window.innerWidth < 900;
  model.touch = matchMedia("(pointer: coarse)").matches;
}
