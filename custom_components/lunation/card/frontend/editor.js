import { LAYOUTS, PARTS, withDefaults } from "./config.js";
import { announce, element } from "./dom.js";
import { Texts } from "./texts.js";

/** The visual editor, on Home Assistant's own form element. */
export class LunationCardEditor extends HTMLElement {
  /** @type {Hass | undefined} */
  #hass;
  /** @type {CardConfig} */
  #config = {};
  #texts = new Texts(() => this.#draw());
  #form = element("ha-form", {
    "value-changed": (/** @type {CustomEvent} */ event) => {
      const { device_id, ...rest } = event.detail.value;
      announce(this, "config-changed", { config: device_id ? { ...rest, device_id } : rest });
    },
  });

  /** @param {Hass} hass */
  set hass(hass) {
    this.#hass = hass;
    this.#draw();
  }

  /** @param {CardConfig} config */
  setConfig(config) {
    this.#config = config;
    this.#draw();
  }

  #draw() {
    const text = this.#hass && this.#texts.translator(this.#hass);
    if (!text) return;
    const options = (/** @type {string[]} */ values) =>
      values.map((value) => ({ value, label: text(`common.card_${value}`) }));
    const place = "services.get_moon.fields.config_entry_id";
    Object.assign(this.#form, {
      hass: this.#hass,
      data: withDefaults(this.#config),
      schema: [
        { name: "device_id", selector: { device: { filter: { integration: "lunation" } } } },
        { name: "layout", required: true, selector: { select: { mode: "list", options: options(LAYOUTS) } } },
        { name: "parts", selector: { select: { mode: "list", multiple: true, options: options(PARTS) } } },
      ],
      computeLabel: (/** @type {{ name: string }} */ { name }) =>
        text(name === "device_id" ? `${place}.name` : `common.card_${name}`),
      computeHelper: (/** @type {{ name: string }} */ { name }) =>
        name === "device_id" ? text(`${place}.description`) : undefined,
    });
    if (!this.#form.parentNode) this.append(this.#form);
  }
}
