import { ACTION_SETTINGS, ACTIONS, withDefaults } from "./config.js";
import { announce } from "./dom.js";
import { Request } from "./request.js";
import { chosenKeys, ourEntries, sensorKeys, sensorName } from "./sensors.js";
import { loadTexts, text } from "./texts.js";

const PLACE = "services.get_moon.fields.config_entry_id";
/** Folded away, and named, as in Home Assistant's own editors. */
const INTERACTIONS = {
  name: "interactions",
  type: "expandable",
  flatten: true,
  icon: "mdi:gesture-tap",
  schema: ACTION_SETTINGS.map((name) => ({
    name,
    selector: {
      ui_action: { actions: ACTIONS, default_action: name === "tap_action" ? "more-info" : "none" },
    },
  })),
};

/** @param {string} name */
const label = (name) =>
  name === "device_id"
    ? text(`${PLACE}.name`)
    : text(`common.card_${name === "values" ? "parts" : name}`) || sensorName(name);

/** The visual editor of all three elements, on Home Assistant's own form. */
class LunationEditor extends HTMLElement {
  /** @type {Settings} */
  settings = {};
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config} */
  #config = {};
  #form = document.createElement("ha-form");
  #redraw = () => this.#draw();
  /** @type {Request<{ device_id: string | null }>} */
  #defaultPlace = new Request(this.#redraw);

  constructor() {
    super();
    this.#form.addEventListener("value-changed", (/** @type {any} */ event) => {
      const chosen = Object.entries(event.detail.value).filter(
        ([name, value]) =>
          value !== "" && JSON.stringify(value) !== JSON.stringify(this.settings[name]?.usual),
      );
      announce(this, "config-changed", { config: Object.fromEntries(chosen) });
    });
  }

  /** @param {Hass} hass */
  set hass(hass) {
    this.#hass = hass;
    this.#draw();
  }

  /** @param {Config} config */
  setConfig(config) {
    this.#config = config;
    this.#draw();
  }

  #draw() {
    const hass = this.#hass;
    if (!hass || !loadTexts(hass, ["common", "entity", "services"], this.#redraw)) return;
    const data = withDefaults(this.#config, this.settings);
    if (!data.device_id) this.#defaultPlace.ask(hass, { type: "lunation/default_place" });
    const deviceId = data.device_id || this.#defaultPlace.reply?.device_id;
    const entries = ourEntries(hass).filter((entry) => entry.device_id === deviceId);

    const fields = [];
    for (const [name, { choices, usual, parts }] of Object.entries(this.settings)) {
      if (parts && (data.layout !== "full" || !parts.some((part) => data.parts.includes(part)))) continue;
      const multiple = Array.isArray(usual);
      let select;
      if (choices) {
        select = {
          mode: "list",
          multiple,
          options: choices.map((value) => ({ value, label: label(value) })),
        };
      } else {
        data[name] = chosenKeys(data[name], entries);
        // One that was chosen and then disabled still has its name.
        const keys = [...new Set([...sensorKeys(entries), ...data[name]])];
        const options = keys.map((value) => ({ value, label: sensorName(value) || value }));
        select = { mode: "dropdown", multiple, reorder: true, sort: true, options };
      }
      fields.push({ name, required: !multiple, selector: { select } });
    }
    const place = { name: "device_id", selector: { device: { filter: { integration: "lunation" } } } };
    Object.assign(this.#form, {
      hass,
      data,
      schema: [place, ...fields, INTERACTIONS],
      computeLabel: (/** @type {Config} */ { name }) =>
        label(name) || hass.localize(`ui.panel.lovelace.editor.card.generic.${name}`),
      computeHelper: (/** @type {Config} */ { name }) =>
        name === "device_id" ? text(`${PLACE}.description`) : undefined,
    });
    if (!this.#form.parentNode) this.append(this.#form);
  }
}

if (!customElements.get("lunation-card-editor"))
  customElements.define("lunation-card-editor", LunationEditor);
