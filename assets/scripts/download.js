export function render({ model }) {
  const root = document.createElement("div");
  root.innerHTML = `<textarea class="box code" rows="9" wrap="off" readonly hidden
    aria-label="Python that gives these numbers"></textarea><p class="note" role="status"></p>`;
  const [code, status] = root.children;
  let pieces = [];

  model.on("code", () => {
    if (code.value === model.code) return;
    status.textContent = model.code && code.value ? "The page has changed since you copied this." : "";
    Object.assign(code, { value: model.code, hidden: !model.code });
  });

  async function copy(text) {
    Object.assign(code, { value: text, hidden: false });
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = "Copied.";
    } catch {
      code.select(); // the clipboard is closed to a page on plain HTTP from another machine
      status.textContent = "Copy the lines above.";
    }
  }

  model.on("msg:custom", ({ text, name, piece, offset, size }) => {
    if (text) return copy(text);
    if (offset === 0) pieces = [];
    pieces.push(piece);
    const received = offset + piece.byteLength;
    status.textContent = received < size ? `Downloading: ${Math.floor((100 * received) / size)}%` : "";
    document.documentElement.classList.toggle("downloading", received < size);
    model.send_msg({ received });
    if (received < size) return;
    const href = URL.createObjectURL(new Blob(pieces));
    pieces = [];
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  return root;
}
