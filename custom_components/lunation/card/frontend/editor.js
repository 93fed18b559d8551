import { withDefaults } from "./config.js";
import { announce } from "./dom.js";
import { loadTexts, text } from "./texts.js";

const PLACE = "services.get_moon.fields.config_entry_id";

/** @param {string} name */
const label = (name) =>
  name === "device_id"
    ? text(`${PLACE}.name`)
    : text(`common.card_${name === "values" ? "parts" : name}`) || text(`entity.sensor.${name}.name`);

/** The visual editor of all three elements, on Home Assistant's own form. */
export class LunationEditor extends HTMLElement {
  /** @type {Settings} */
  settings = {};
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config} */
  #config = {};
  #form = document.createElement("ha-form");

  constructor() {
    super();
    this.#form.addEventListener("value-changed", (/** @type {any} */ event) => {
      const { device_id, ...rest } = event.detail.value;
      announce(this, "config-changed", { config: device_id ? { ...rest, device_id } : rest });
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

  #draw = () => {
    if (!this.#hass || !loadTexts(this.#hass, ["common", "entity", "services"], this.#draw)) return;
    const fields = Object.entries(this.settings).map(([name, { choices, usual }]) => {
      const multiple = Array.isArray(usual);
      const options = choices.map((value) => ({ value, label: label(value) }));
      return { name, required: !multiple, selector: { select: { mode: "list", multiple, options } } };
    });
    Object.assign(this.#form, {
      hass: this.#hass,
      data: withDefaults(this.#config, this.settings),
      schema: [
        { name: "device_id", selector: { device: { filter: { integration: "lunation" } } } },
        ...fields,
      ],
      computeLabel: (/** @type {Config} */ { name }) => label(name),
      computeHelper: (/** @type {Config} */ { name }) =>
        name === "device_id" ? text(`${PLACE}.description`) : undefined,
    });
    if (!this.#form.parentNode) this.append(this.#form);
  };
}
