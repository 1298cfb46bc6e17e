const PIECE = 2_000_000; // bytes; small enough that the server's other users feel no pause

export function render({ model }) {
  const root = Object.assign(document.createElement("label"), { className: "drop" });
  root.innerHTML = `<input type="file"><span></span><progress max="1" hidden></progress>`;
  const [input, caption, progress] = root.children;
  caption.textContent = `${model.label}, or drop it here`;
  progress.setAttribute("aria-label", "Upload progress");
  let file = null;
  let ticket = 0;

  function start(chosen) {
    if (!chosen) return;
    file = chosen;
    model.send_msg({ ticket: ++ticket, name: file.name, size: file.size });
  }

  model.on("msg:custom", async (reply) => {
    if (reply.ticket !== ticket) return;
    progress.hidden = reply.stop;
    if (reply.stop) {
      caption.textContent = `${model.label}, or drop it here`;
      input.value = ""; // so that the same file can be chosen again
      return;
    }
    progress.value = reply.received / file.size;
    caption.textContent = `Uploading: ${Math.floor(100 * progress.value)}%`;
    try {
      const piece = await file.slice(reply.received, reply.received + PIECE).arrayBuffer();
      model.send_msg({ ticket: reply.ticket, piece });
    } catch {
      model.send_msg({ ticket: reply.ticket, unreadable: true });
    }
  });

  input.addEventListener("change", () => start(input.files[0]));
  // A file dropped beside the target would make the browser leave the page, so take it anywhere.
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    start(event.dataTransfer.files[0]);
  });
  return root;
}
