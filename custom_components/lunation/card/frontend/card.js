import { LunationElement } from "./base.js";
import { SETTINGS, unknownChoice } from "./config.js";
import { curve } from "./curve.js";
import { element } from "./dom.js";
import { addDays } from "./format.js";
import { monthGrid } from "./month.js";
import { importOnDemand, Request } from "./request.js";
import { chosenKeys, sensorKeys, sensorName } from "./sensors.js";
import { details, header, markLine, passes } from "./values.js";

const IDLE_MS = 300_000;

/** @param {string} date */
const firstOfMonth = (date) => `${date.slice(0, 8)}01`;

/** Holds what the user has picked, and puts the parts together. */
export class LunationCard extends LunationElement {
  static settings = SETTINGS.card;

  /** @type {{ date?: string, time?: number, month?: string }} Each is unset for the present. */
  #picked = {};
  #idle = 0;
  /** @type {Request<import("./nights.js").Nights>} */
  #nights = new Request(this.draw);
  /** @type {Request<Day>} */
  #day = new Request(this.draw);
  /** @type {Request<Month>} */
  #month = new Request(this.draw);

  /** @param {Config} config */
  setConfig(config) {
    this.#picked = {};
    super.setConfig(config);
  }

  getCardSize() {
    if (this.config.layout === "compact") return 1;
    const masonryRows = { details: 1 + Math.ceil(this.config.details.length / 2), curve: 3, month: 7 };
    return Object.entries(masonryRows).reduce((sum, [part, rows]) => sum + (this.#shows(part) ? rows : 0), 3);
  }

  getGridOptions() {
    return this.config.layout === "compact"
      ? { columns: 6, rows: 1, min_columns: 6 }
      : { columns: 12, rows: "auto", min_columns: 6 };
  }

  /** @param {string} part */
  #shows(part) {
    return this.config.parts.includes(part);
  }

  /** @param {{ date?: string, time?: number, month?: string }} picked */
  #show(picked) {
    this.#picked = picked;
    // A wall tablet must not be left at the time that someone once dragged to.
    window.clearTimeout(this.#idle);
    if (picked.time !== undefined) this.#idle = window.setTimeout(() => this.#show({}), IDLE_MS);
    this.draw();
  }

  /** @param {View} view */
  content(view) {
    if (this.config.layout === "compact") {
      view.look();
      return [view.small()?.compact(view, this.#shows("picture"))];
    }
    const { format, ask, hass, entries, entities } = view;
    const chosen = this.#shows("details") ? chosenKeys(this.config.details, entries) : [];
    const keys = chosen.filter(sensorName);
    // An entity id is unknown once its sensor is disabled, which should not cost the whole card.
    const unknown = chosen.find((key) => !sensorName(key));
    const picked = this.#picked;
    const today = format.dateOf(Date.now());
    const viewpoint = { time_zone: format.zone, language: hass.locale.language };
    const byNight = this.config.curve_span === "night";
    /** @type {import("./nights.js").Nights | undefined} */
    const nights = byNight
      ? view.loadPart(this.#nights, async () => new (await importOnDemand("nights.js")).Nights())
      : undefined;
    const day = byNight
      ? nights?.ask(view, this.#day, picked.date, viewpoint)
      : ask(this.#day, "day", { date: picked.date ?? today, picture: false, ...viewpoint });
    const present = nights?.evening || today;
    const first = picked.month ?? firstOfMonth(today);
    const month = this.#shows("month") && ask(this.#month, "month", { date: first, ...viewpoint });

    // Until a newly picked day arrives, the whole of the old one stays on show.
    const shown = this.#day.answered?.date ?? present;
    const other = picked.date && day && shown !== present;
    const time = picked.time ?? (other ? Date.parse(day.highlight) : undefined);
    view.look(
      time,
      keys.filter((key) => entities[key]),
    );

    const reset = () => this.#show({});
    const seek = (/** @type {number | undefined} */ time) =>
      this.#show({ ...this.#picked, time, date: other ? shown : undefined });
    return [
      element(
        "div",
        { class: "sky" },
        header(view, this.#shows("picture"), time, reset),
        this.#shows("curve") && day && curve(view, day, time, { seek, reset, sought: picked.time }),
      ),
      this.#shows("details") && day && passes(view, day),
      this.#shows("details") && details(view, keys),
      unknown !== undefined && view.complain(unknownChoice(unknown, sensorKeys(entries))),
      month &&
        monthGrid(
          view,
          month,
          { picked: picked.date, present },
          {
            reset,
            pick: (date) => this.#show({ month: picked.month, date: date === present ? undefined : date }),
            page: (step) =>
              this.#show({ ...picked, month: firstOfMonth(addDays(first, step > 0 ? 31 : -1)) }),
          },
        ),
      // Last, so that picking a day does not move the month from under the finger.
      element("div", {}, ...(day?.marks.map((mark) => markLine(view, day, mark)) ?? [])),
    ];
  }

  /** @param {boolean} lostFocus */
  drawn(lostFocus) {
    const find = (/** @type {string} */ query) =>
      /** @type {HTMLElement | null} */ (this.root.querySelector(query));
    if (lostFocus) (find('[tabindex="0"]') ?? find("button"))?.focus({ preventScroll: true });
  }
}
