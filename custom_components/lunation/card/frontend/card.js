import { complaint, withDefaults } from "./config.js";
import { curve } from "./curve.js";
import { announce, element } from "./dom.js";
import { addDays, Format } from "./format.js";
import { monthGrid } from "./month.js";
import { Picture } from "./picture.js";
import { Request } from "./request.js";
import { STYLES } from "./styles.js";
import { Texts } from "./texts.js";
import { compact, details, header, markLine } from "./values.js";

const TICK_MS = 60_000;
const MASONRY_ROWS = { details: 3, curve: 3, month: 7 };

/** Holds the card's state and asks for its data. The other modules draw. */
export class LunationCard extends HTMLElement {
  /** @type {Hass | undefined} */
  #hass;
  #config = withDefaults({});
  /** @type {string | undefined} The day on show; unset for the present. */
  #picked;
  /** @type {string | undefined} The first day of the month on show; unset for this month. */
  #paged;
  /** @type {Format | undefined} */
  #format;
  /** @type {string[]} The entities that were last drawn. */
  #watched = [];
  #ticker = 0;

  #root = this.attachShadow({ mode: "open" });
  #frame = element("ha-card");
  #picture = new Picture();
  #texts = new Texts(() => this.#draw());
  /** @type {Request<{ device_id: string | null }>} */
  #defaultPlace = new Request(() => this.#draw());
  /** @type {Request<Day>} */
  #day = new Request(() => this.#draw());
  /** @type {Request<Month>} */
  #month = new Request(() => this.#draw());

  static getStubConfig() {
    return {};
  }

  static getConfigElement() {
    return document.createElement("lunation-card-editor");
  }

  constructor() {
    super();
    this.#root.append(element("style", {}, STYLES), this.#frame);
  }

  /** @param {CardConfig} config */
  setConfig(config) {
    this.#config = withDefaults(config);
    this.#picked = this.#paged = undefined;
    this.#draw();
  }

  /** @param {Hass} hass Set at every state change in the house. */
  set hass(hass) {
    const old = this.#hass;
    this.#hass = hass;
    this.toggleAttribute("dark", hass.themes.darkMode);
    const shared = /** @type {const} */ (["locale", "config", "entities", "devices", "formatEntityState"]);
    if (shared.some((part) => old?.[part] !== hass[part])) this.#format = undefined;
    if (!this.#format || this.#watched.some((id) => old?.states[id] !== hass.states[id])) this.#draw();
  }

  getCardSize() {
    if (this.#config.layout === "compact") return 1;
    return Object.entries(MASONRY_ROWS).reduce(
      (sum, [part, rows]) => sum + (this.#shows(part) ? rows : 0),
      3,
    );
  }

  getGridOptions() {
    return this.#config.layout === "compact"
      ? { columns: 6, rows: 1, min_columns: 6 }
      : { columns: 12, rows: "auto", min_columns: 9 };
  }

  connectedCallback() {
    this.#ticker = window.setInterval(() => this.#draw(), TICK_MS);
    this.#draw();
  }

  disconnectedCallback() {
    window.clearInterval(this.#ticker);
  }

  /** @param {string} part */
  #shows(part) {
    return this.#config.parts.includes(part);
  }

  #draw() {
    if (!this.#hass || !this.isConnected) return;
    this.#format ??= new Format(this.#hass);
    const text = this.#texts.translator(this.#hass);
    if (!text) return;
    const focused = this.#root.activeElement?.getAttribute("data-key");
    const content = this.#content(this.#hass, text, this.#format);
    this.#frame.replaceChildren(...content.filter((part) => part instanceof Node));
    if (focused) {
      const same = this.#root.querySelector(`[data-key="${focused}"]`) ?? this.#root.querySelector("button");
      if (same instanceof HTMLElement) same.focus({ preventScroll: true });
    }
  }

  /**
   * @param {Hass} hass
   * @param {Translate} text
   * @param {Format} format
   * @returns {(Element | false | undefined)[]}
   */
  #content(hass, text, format) {
    const notice = (/** @type {string} */ message) =>
      element("ha-alert", { "alert-type": "warning" }, message);
    const badSetting = complaint(this.#config, text);
    if (badSetting) return [notice(badSetting)];

    const ours = Object.values(hass.entities).filter((entry) => entry.platform === "lunation");
    if (!this.#config.device_id)
      this.#defaultPlace.ask(hass, { type: "lunation/default_place" }, ours.length);
    const deviceId = this.#config.device_id || this.#defaultPlace.reply?.device_id;
    if (deviceId === undefined) return [this.#defaultPlace.failed && notice(text("common.card_failed"))];
    const device = deviceId ? hass.devices[deviceId] : undefined;
    if (!device || device.disabled_by) {
      return [notice(text(this.#config.device_id ? "common.card_place_removed" : "common.card_no_place"))];
    }

    // Users can rename entities, so they are known by their translation keys.
    const entries = ours.filter((entry) => entry.device_id === deviceId);
    this.#watched = entries.map((entry) => entry.entity_id);
    /** @type {Entities} */
    const entities = Object.fromEntries(
      entries.map((entry) => [entry.translation_key, hass.states[entry.entity_id]]),
    );
    const today = format.dateOf(Date.now());
    this.#ask(
      hass,
      { device_id: deviceId, time_zone: format.zone, language: hass.locale.language },
      today,
      entities,
    );

    // Until a newly picked day arrives, the whole of the old one stays on show.
    const shownDate = /** @type {string | undefined} */ (this.#day.answered?.date);
    /** @type {View} */
    const view = {
      hass,
      text,
      format,
      entities,
      placeName: device.name_by_user || device.name,
      day: this.#day.reply,
      picked: this.#picked && shownDate !== today ? shownDate : undefined,
      showHistory: (entity) => announce(this, "hass-more-info", { entityId: entity.entity_id }),
    };
    const moon = this.#shows("picture") && this.#picture.draw(view);
    if (this.#config.layout === "compact") return [compact(view, moon)];
    return [
      header(view, moon),
      this.#shows("details") && details(view),
      this.#shows("curve") && view.day && curve(view, view.day),
      this.#shows("month") &&
        this.#month.reply &&
        monthGrid(view, this.#month.reply, {
          reset: () => this.#show(undefined, undefined),
          pick: (date) => this.#show(date === today ? undefined : date, this.#paged),
          page: (months) =>
            this.#show(
              this.#picked,
              firstOfMonth(addDays(this.#paged ?? firstOfMonth(today), months > 0 ? 31 : -1)),
            ),
        }),
      // Last, so that picking a day does not move the month from under the finger.
      ...(view.day?.marks ?? []).map((mark) => markLine(view, mark)),
      (this.#day.failed || this.#month.failed) && notice(text("common.card_failed")),
    ];
  }

  /**
   * @param {Hass} hass
   * @param {object} viewpoint
   * @param {string} today
   * @param {Entities} entities
   */
  #ask(hass, viewpoint, today, entities) {
    const full = this.#config.layout === "full";
    // One of these changes when the place moves or its options do.
    const revision = ["next_moonrise", "phase", "zodiac"].map((key) => entities[key]?.state);
    const units = {
      distance_unit: entities.distance?.attributes.unit_of_measurement,
      age_unit: entities.age?.attributes.unit_of_measurement,
    };
    if (full || !entities.moon) {
      this.#day.ask(
        hass,
        { type: "lunation/day", date: this.#picked ?? today, ...viewpoint, ...units },
        revision,
      );
    }
    if (full && this.#shows("month")) {
      this.#month.ask(
        hass,
        { type: "lunation/month", date: this.#paged ?? firstOfMonth(today), ...viewpoint },
        revision,
      );
    }
  }

  /**
   * @param {string | undefined} picked
   * @param {string | undefined} paged
   */
  #show(picked, paged) {
    [this.#picked, this.#paged] = [picked, paged];
    this.#draw();
  }
}

/** @param {string} date */
function firstOfMonth(date) {
  return `${date.slice(0, 8)}01`;
}
