// Lifts the card that holds this button into the browser's top layer. Escape puts it back.
export function render({ model }) {
  const button = Object.assign(document.createElement("button"), { className: "plain corner" });
  const show = (large) => {
    button.textContent = large ? "✕" : "⤢";
    button.title = button.ariaLabel = large ? "Back to the page" : `Enlarge: ${model.label}`;
  };
  button.onclick = () => {
    let card = button;
    while (!card.classList.contains("card")) card = card.getRootNode().host;
    if (card.popover) return card.hidePopover();
    card.ontoggle = ({ newState }) => {
      show(newState === "open");
      if (newState === "closed") card.popover = null;
    };
    card.popover = "auto";
    card.showPopover();
  };
  show(false);
  return button;
}
