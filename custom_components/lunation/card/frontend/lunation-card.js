// The frontend replaces `customElements` and `HTMLElement` while it starts, and an element defined
// before that is lost. So the card's classes are not even loaded until the frontend's own exist.
await customElements.whenDefined("home-assistant");
const [{ LunationCard }, { LunationCardEditor }, { latestText }] = await Promise.all([
  import("./card.js"),
  import("./editor.js"),
  import("./texts.js"),
]);

if (!customElements.get("lunation-card")) {
  customElements.define("lunation-card", LunationCard);
  customElements.define("lunation-card-editor", LunationCardEditor);
  window.customCards ??= [];
  window.customCards.push({
    type: "lunation-card",
    name: "Lunation",
    preview: true,
    get description() {
      return latestText("common.card_description");
    },
  });
}

export {};
