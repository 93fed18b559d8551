// The compact card, the picture and the badge. Loaded, with small.css, only by a dashboard that has one.

import { element } from "./dom.js";
import { actionable, countdown, span, written } from "./values.js";

const TIGHTEST_FIT = 4;

/**
 * A Moon and the chosen values, as one button.
 * @param {View} view
 * @param {string} style
 * @param {number} moonPx
 * @param {string[]} keys
 */
function labelled(view, style, moonPx, keys) {
  const lines = keys.map((key) =>
    element("bdi", {}, key === "countdown" ? countdown(view) : written(view, key)),
  );
  const words = lines.length > 0 && element("span", { class: "words" }, ...lines);
  const button = actionable(view, style, element("span", { class: "disc" }, view.moon(moonPx)), words);
  button.attributes.title = `${view.placeName}: ${written(view, "phase")}`;
  return button;
}

/** @type {(view: View, root: ShadowRoot, keys: string[]) => Sketch} */
export function picture(view, root, keys) {
  // The Moon is out of the flow, so its room does not depend on the size chosen here.
  const roomPx = Math.min(view.widthPx, root.querySelector(".disc")?.clientHeight ?? 0);
  return labelled(view, "sky tile", Math.round(0.8 * roomPx), keys);
}

/** @type {(view: View, keys: string[]) => Sketch} */
export const badge = (view, keys) => labelled(view, "badge", 26, keys);

/**
 * One row, the height of a tile card.
 * @param {View} view
 * @param {boolean} withMoon
 */
export function compact(view, withMoon) {
  const lines = element(
    "span",
    { class: "lines" },
    span("value", written(view, "phase")),
    element(
      "span",
      { class: "label" },
      element("bdi", {}, written(view, "illumination")),
      element("span", { class: "place" }, " · ", element("bdi", {}, view.placeName)),
    ),
  );
  const row = actionable(view, "compact", withMoon && view.moon(view.widthPx < 190 ? 30 : 36), lines);
  row.attributes.title = view.placeName;
  return row;
}

/** One row cannot grow, and no style sheet knows how long a language's words are. @param {ShadowRoot} root */
export function fitLines(root) {
  const lines = /** @type {HTMLElement | null} */ (root.querySelector(".lines"));
  for (let fit = 0; lines && fit <= TIGHTEST_FIT; fit++) {
    lines.dataset.fit = String(fit);
    if (lines.offsetHeight <= 52 && lines.scrollWidth <= lines.clientWidth) break;
  }
}
