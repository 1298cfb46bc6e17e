// The address bar and the Back button. An entry's state holds what a link must not: see link.py.

const EVERY = 350; // milliseconds; Safari allows a hundred changes in half a minute

export function followHistory(model) {
  let [visits, answered, last, timer] = [0, null, -EVERY, 0];

  function write() {
    const { query, place, to, private: own } = model.entry;
    clearTimeout(timer);
    if (!place || to !== visits) return; // it was on its way when the user went back
    // The first entry after a return tells what came of it, and is the same step.
    const moved = answered === to && `${place}` !== `${history.state?.place}`;
    const early = last + EVERY - performance.now();
    if (answered === to && !moved && early > 0) {
      timer = setTimeout(write, early);
      return;
    }
    [answered, last] = [to, performance.now()];
    history[moved ? "pushState" : "replaceState"]({ place, private: own }, "", `?${query}`);
  }

  function visit() {
    clearTimeout(timer);
    model.visit = { ...history.state, query: location.search.slice(1), number: ++visits };
  }

  model.on("entry", write);
  addEventListener("popstate", visit);
  if (new URLSearchParams(location.search).has("data")) visit();
  else write();
}
