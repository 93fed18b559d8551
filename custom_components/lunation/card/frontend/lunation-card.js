import { loadStyleSheet } from "./styles.js";

// No top-level await: Safari mishandles it in a module that is imported twice at once, as this one is.
async function start() {
  // The frontend replaces `customElements` and `HTMLElement` while it starts, and an element defined
  // before that is lost. So the card's classes are not even loaded until its root element, or Cast's, exists.
  await Promise.race(["home-assistant", "hc-main"].map((root) => customElements.whenDefined(root)));
  const [{ LunationCard }, { LunationBadge, LunationPicture }, { loadTexts, text }] = await Promise.all([
    import("./card.js"),
    import("./tiles.js"),
    import("./texts.js"),
    loadStyleSheet("styles.css"),
  ]);
  if (customElements.get("lunation-card")) return;

  window.customCards ??= [];
  window.customBadges ??= [];
  for (const [kind, definition, picker] of /** @type {const} */ ([
    ["card", LunationCard, window.customCards],
    ["picture", LunationPicture, window.customCards],
    ["badge", LunationBadge, window.customBadges],
  ])) {
    customElements.define(`lunation-${kind}`, definition);
    picker.push({
      type: `lunation-${kind}`,
      preview: true,
      get name() {
        return kind === "picture" ? `Lunation · ${text("common.card_picture") || "Picture"}` : "Lunation";
      },
      get description() {
        return text(kind === "card" ? "common.card_description" : `common.card_${kind}_description`);
      },
    });
  }
  // A picker is a dialog, and reads those texts before any element of ours is given `hass`.
  window.addEventListener("show-dialog", (/** @type {any} */ { target }) => {
    if (target.hass) loadTexts(target.hass, ["common"], () => {});
  });
}

start();
