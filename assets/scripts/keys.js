// A presenter's keys. A clicker sends Page Up and Page Down, wherever the focus is.

const ANYWHERE = { PageDown: "next", PageUp: "previous" };
const KEYS = { ArrowRight: "next", ArrowLeft: "previous", q: "question" };

export function followKeys(model) {
  addEventListener("keydown", (event) => {
    const target = event.composedPath()[0];
    const typing = target.matches?.("textarea, select, input:not([type=range], [type=checkbox])");
    const enlarged = event.composedPath().some((part) => part.popover);
    if (event.ctrlKey || event.metaKey || event.altKey || typing) return;
    const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (name === "p") model.present = !model.present;
    if (name === "Escape" && !enlarged) model.present = false;
    const own = target.matches?.("[type=range], .sheet") && name.startsWith("Arrow");
    const key = (model.present && ANYWHERE[name]) || (!own && KEYS[name]);
    if (!key || !["learn", "experiments"].includes(model.tab)) return;
    event.preventDefault();
    model.send_msg({ key });
  });
}
