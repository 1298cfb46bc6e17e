// Notices a lost connection, says so, and opens the page again once the server is back.

const BEAT = 2000; // milliseconds between questions to the server
const OVERDUE = 3000; // without an answer, before the user is told
const DEAD = 5; // prompt answers over HTTP, and none on the socket: a busy server gives neither

async function reachable() {
  const { src } = document.querySelector("script[src*='/bokeh']");
  try {
    const signal = AbortSignal.timeout(1500);
    return (await fetch(src, { method: "HEAD", cache: "no-store", signal })).ok;
  } catch {
    return false;
  }
}

export function watchConnection(model, bokehDocument, banner) {
  const page = document.documentElement;
  let [asked, closed, prompt, leaving] = [null, false, 0, false];

  function say(text) {
    if (banner.textContent !== text) banner.textContent = text;
    page.classList.toggle("offline", text !== "");
  }

  async function beat() {
    const sending = page.matches(".uploading, .downloading"); // the question waits behind those
    if (closed || (asked && !sending && Date.now() - asked > OVERDUE)) {
      if (!closed) say("The server is not answering. Waiting for it…");
      prompt = (await reachable()) ? prompt + 1 : 0;
      if (prompt >= (closed ? 1 : DEAD) && !leaving) return location.reload();
    } else if (!asked && !document.hidden) {
      asked = Date.now();
      model.send_msg({});
    }
    setTimeout(beat, asked || closed ? BEAT / 2 : BEAT);
  }

  model.on("msg:custom", () => {
    [asked, prompt] = [null, 0];
    if (!closed) say("");
  });
  bokehDocument.on_event("connection_lost", {
    execute() {
      closed = true;
      if (!leaving) say("The connection to the server is lost. This page comes back with it.");
    },
  });
  addEventListener("pagehide", () => {
    leaving = true;
    if (!closed) model.send_msg({ leaving });
  });
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  setTimeout(beat, BEAT);
}
