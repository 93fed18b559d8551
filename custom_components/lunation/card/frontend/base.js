import { actionsOf } from "./actions.js";
import { complaint, withDefaults } from "./config.js";
import { announce, element, render } from "./dom.js";
import { Format } from "./format.js";
import { importOnDemand, Request } from "./request.js";
import { byKey, ourEntries } from "./sensors.js";
import { loadStyleSheet, sized, styleText } from "./styles.js";
import { loadTexts, text } from "./texts.js";

const TICK_MS = 60_000;
const REFRESH_MS = 300_000;
const ICON_PX = 40;
const PICTURE_SIZES_PX = [64, 128, 192, 256, 384, 512];
const SHARED = /** @type {const} */ (["locale", "config", "entities", "devices", "formatEntityState"]);

/** @param {string} message */
const notice = (message) => element("ha-alert", { "alert-type": "warning" }, message);
const loadSmall = () => loadStyleSheet("small.css").then(() => importOnDemand("small.js"));

/** What the card, the picture and the badge share: finding the place, and asking for its Moon. */
export class LunationElement extends HTMLElement {
  /** @type {Settings} */
  static settings = {};
  static frame = "ha-card";

  /** @type {Config} */
  config = {};
  root = this.attachShadow({ mode: "open" });
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Format | undefined} */
  #format;
  /** @type {string[]} The entities that were last drawn. */
  #watched = [];
  #ticker = 0;
  // Drawing can change the size, which an observer must not do.
  #resizes = new ResizeObserver(() => requestAnimationFrame(this.draw));

  draw = () => {
    const hass = this.#hass;
    if (!hass || !this.isConnected || !loadTexts(hass, ["common", "entity", "selector"], this.draw)) return;
    const focused = this.root.activeElement;
    const widthPx = this.clientWidth;
    const frame = element(this.#kind.frame, sized(widthPx), ...this.#content(hass, widthPx));
    render(this.root, [element("style", {}, styleText()), frame]);
    this.#small.reply?.fitLines(this.root);
    this.drawn(!!focused && !this.root.activeElement);
  };

  /** @type {Request<{ device_id: string | null }>} */
  #defaultPlace = new Request(this.draw);
  /** @type {Request<{ time_zone: string | null, revision: string }>} */
  #place = new Request(this.draw);
  /** @type {Request<Moment>} */
  #moment = new Request(this.draw);
  /** @type {Request<{ picture: string }>} */
  #picture = new Request(this.draw);
  /** @type {Request<typeof import("./small.js")>} */
  #small = new Request(this.draw);
  /** @type {Request<import("./gestures.js").Gestures>} */
  #gestures = new Request(this.draw);

  get #kind() {
    return /** @type {typeof LunationElement} */ (this.constructor);
  }

  static getStubConfig() {
    return {};
  }

  static async getConfigElement() {
    await importOnDemand("editor.js");
    // biome-ignore lint/complexity/noThisInStatic: it is the subclass
    return Object.assign(document.createElement("lunation-card-editor"), { settings: this.settings });
  }

  /** @param {Config} config */
  setConfig(config) {
    this.config = withDefaults(config, this.#kind.settings);
    this.draw();
  }

  /** @param {Hass} hass Set at every state change in the house. */
  set hass(hass) {
    const old = this.#hass;
    this.#hass = hass;
    if (old?.locale !== hass.locale || old.config !== hass.config) this.#format = undefined;
    const changed = (/** @type {string} */ id) => old?.states[id] !== hass.states[id];
    if (SHARED.some((part) => old?.[part] !== hass[part]) || this.#watched.some(changed)) this.draw();
  }

  connectedCallback() {
    this.#ticker = window.setInterval(this.draw, TICK_MS);
    this.#resizes.observe(this);
    this.draw();
  }

  disconnectedCallback() {
    window.clearInterval(this.#ticker);
    this.#resizes.disconnect();
  }

  /** @type {(view: View) => Child[]} */
  content(_view) {
    return [];
  }

  /** @param {boolean} _lostFocus */
  drawn(_lostFocus) {}

  /** @param {Actions} set */
  #listeners(set) {
    if (set.has("hold") || set.has("double_tap")) {
      this.#gestures.run(async () => new (await importOnDemand("gestures.js")).Gestures());
      if (this.#gestures.reply) return this.#gestures.reply.listeners(set);
    }
    return set.has("tap") ? { onclick: () => set.act("tap") } : undefined;
  }

  /** @type {(hass: Hass, widthPx: number) => Child[]} */
  #content(hass, widthPx) {
    const complain = (/** @type {() => string} */ write) =>
      loadTexts(hass, ["exceptions"], this.draw) && notice(write());
    const badSetting = complaint(this.config, this.#kind.settings);
    if (badSetting) return [complain(badSetting)];

    // Requests fail while Home Assistant starts. That is no news, and they are made again after it.
    const { state } = hass.config;
    const failure = (/** @type {Request<any>[]} */ ...requests) =>
      state === "RUNNING" && requests.some(({ failed }) => failed) && notice(text("common.card_failed"));
    const ours = ourEntries(hass);
    const chosen = this.config.device_id;
    if (!chosen) this.#defaultPlace.ask(hass, { type: "lunation/default_place" }, [ours.length, state]);
    const device_id = chosen || this.#defaultPlace.reply?.device_id;
    if (device_id === undefined) return [failure(this.#defaultPlace)];
    const device = hass.devices[device_id];
    if (!device || device.disabled_by) {
      return [notice(text(chosen ? "common.card_place_removed" : "common.card_no_place"))];
    }

    const entries = ours.filter((entry) => entry.device_id === device_id);
    this.#watched = entries.map((entry) => entry.entity_id);
    const entities = byKey(hass, entries);
    // One of these changes with the phase, the picture or the place's options.
    const news = [
      ["phase", "next_moonrise", "moon"].map((key) => entities[key]?.last_changed),
      [device_id, state, Math.floor(Date.now() / REFRESH_MS)],
    ];
    // Whichever sensors are enabled, some change when the place moves.
    const changes = Object.values(entities).map((entity) => entity?.last_changed);
    this.#place.ask(hass, { type: "lunation/place", device_id }, [news, changes]);
    const place = this.#place.reply;
    if (!place || this.#place.answered?.device_id !== device_id) return [failure(this.#place)];
    if (this.#format?.ownZone !== place.time_zone) this.#format = new Format(hass, place.time_zone);
    const format = this.#format;

    /** @type {Request<any>[]} */
    const used = [];
    /** @type {View["ask"]} */
    const ask = (request, name, fields, key = fields) => {
      used.push(request);
      const message = { type: `lunation/${name}`, device_id, ...fields };
      request.ask(hass, message, [key, place.revision, state]);
      return request.reply;
    };
    /** @type {View} */
    const view = {
      hass,
      format,
      entries,
      entities,
      ask,
      placeName: device.name_by_user || device.name,
      widthPx,
      complain,
      gestures: this.#listeners(actionsOf(this, this.config, entities.phase?.entity_id)),
      loadPart: (request, job) => {
        used.push(request);
        request.run(job);
        return request.reply;
      },
      small: () => view.loadPart(this.#small, loadSmall),
      showHistory: (entity) => announce(this, "hass-more-info", { entityId: entity.entity_id }),
      look: (time, keys = []) => {
        const units = keys.map((key) => [key, entities[key]?.attributes.unit_of_measurement ?? null]);
        const fields = {
          time: time === undefined ? time : new Date(time).toISOString(),
          time_zone: format.zone,
          distance_unit: entities.distance?.attributes.unit_of_measurement,
          age_unit: entities.age?.attributes.unit_of_measurement,
          // The present values are the sensors' own.
          sensors: time === undefined ? time : Object.fromEntries(units),
        };
        view.moment = ask(this.#moment, "moment", fields, [fields, time ?? news]);
        view.live = !this.#moment.answered?.time;
      },
      moon: (moonPx) => {
        const { moment } = view;
        // The smallest is drawn as a symbol, whose thin crescents show at the size of an icon.
        const neededPx = moonPx <= ICON_PX ? 0 : moonPx * devicePixelRatio;
        const size_px = PICTURE_SIZES_PX.find((size) => size >= neededPx) ?? 512;
        // What has no width is hidden, or not laid out yet.
        if (moment && moonPx && widthPx) {
          ask(this.#picture, "picture", { time: moment.time, size_px }, [moment.face, size_px]);
        }
        const src = this.#picture.reply?.picture;
        const style = `--size:${moonPx}px;--lit:${Number(moment?.values.illumination ?? 0) / 100}`;
        const image = src && element("img", { class: "moon", src, alt: "", draggable: "false" });
        return element("span", { class: "orb", style }, image);
      },
    };
    return [...this.content(view), failure(...used)];
  }
}
