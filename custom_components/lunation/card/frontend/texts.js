import { Request } from "./request.js";

const CATEGORIES = ["common", "entity", "exceptions", "selector", "services"];

/** @type {Translate} */
let latest = () => "";

/** The text in the language last loaded, for where there is no `hass` to ask. @type {Translate} */
export const latestText = (key) => latest(key);

/** The integration's own translations, which fall back to English. */
export class Texts {
  /** @type {Request<{ resources: Record<string, string> }>[]} */
  #requests;

  /** @param {() => void} onLoaded */
  constructor(onLoaded) {
    this.#requests = CATEGORIES.map(() => new Request(onLoaded));
  }

  /**
   * @param {Hass} hass
   * @returns {Translate | undefined} Nothing until they have loaded.
   */
  translator(hass) {
    const { language } = hass.locale;
    this.#requests.forEach((request, index) => {
      request.ask(hass, {
        type: "frontend/get_translations",
        language,
        category: CATEGORIES[index],
        integration: ["lunation"],
      });
    });
    if (!this.#requests.every((request) => request.reply)) return undefined;
    const strings = Object.assign({}, ...this.#requests.map((request) => request.reply?.resources));
    latest = (key) => strings[`component.lunation.${key}`] ?? "";
    return latest;
  }
}
