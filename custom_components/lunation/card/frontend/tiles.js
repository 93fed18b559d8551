import { LunationElement } from "./base.js";
import { SETTINGS } from "./config.js";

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
    view.look();
    return [view.small()?.picture(view, this.root, this.config.values)];
  }
}

/** A badge for the top of a view. */
export class LunationBadge extends LunationElement {
  static settings = SETTINGS.badge;
  static frame = "div";

  /** @param {View} view */
  content(view) {
    view.look();
    return [view.small()?.badge(view, this.config.values)];
  }
}
