import { LunationElement } from "./base.js";
import { SETTINGS } from "./config.js";
import { element } from "./dom.js";
import { actionable, countdown, written } from "./values.js";

/**
 * A Moon and the chosen values, as one button.
 * @param {View} view
 * @param {string} style
 * @param {number} moonPx
 * @param {string[]} keys
 */
function labelled(view, style, moonPx, keys) {
  view.look();
  const lines = keys.map((key) =>
    element("bdi", {}, key === "countdown" ? countdown(view) : written(view, key)),
  );
  const words = lines.length > 0 && element("span", { class: "words" }, ...lines);
  const button = actionable(view, style, element("span", { class: "disc" }, view.moon(moonPx)), words);
  button.attributes.title = `${view.placeName}: ${written(view, "phase")}`;
  return [button];
}

/** The Moon in a night sky, the size of a tile. */
export class LunationPicture extends LunationElement {
  static settings = SETTINGS.picture;

  getCardSize() {
    return 2 + Math.min(this.config.values.length, 1);
  }

  getGridOptions() {
    return this.config.values.length
      ? { columns: 6, rows: "auto", min_columns: 6 }
      : { columns: 6, rows: 2, min_columns: 2, min_rows: 1 };
  }

  /** @param {View} view */
  content(view) {
    // The Moon is out of the flow, so its room does not depend on the size chosen here.
    const roomPx = Math.min(view.widthPx, this.root.querySelector(".disc")?.clientHeight ?? 0);
    return labelled(view, "sky tile", Math.round(0.8 * roomPx), this.config.values);
  }
}

/** A badge for the top of a view. */
export class LunationBadge extends LunationElement {
  static settings = SETTINGS.badge;
  static frame = "div";

  /** @param {View} view */
  content(view) {
    return labelled(view, "badge", 26, this.config.values);
  }
}
