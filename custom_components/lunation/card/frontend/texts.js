import { Request } from "./request.js";

/** @type {Map<string, Request<{ resources: Record<string, string> }>>} By category, for the whole page. */
const requests = new Map();
/** @type {Set<() => void>} */
const waiting = new Set();

function wake() {
  const callbacks = [...waiting];
  waiting.clear();
  for (const callback of callbacks) callback();
}

/** One of the integration's own translations, or nothing before it has loaded. @type {Translate} */
export const text = (key, values = {}) =>
  (requests.get(key.split(".")[0])?.reply?.resources[`component.lunation.${key}`] ?? "").replace(
    /{(\w+)}/g,
    (_, name) => values[name],
  );

/**
 * Loads the user's language alone, and tells whether it is there yet.
 * @param {Hass} hass
 * @param {string[]} categories
 * @param {() => void} onLoaded
 */
export function loadTexts(hass, categories, onLoaded) {
  const { language } = hass.locale;
  const missing = categories.filter((category) => {
    const request = requests.get(category) ?? new Request(wake);
    requests.set(category, request);
    request.ask(hass, { type: "frontend/get_translations", language, category, integration: ["lunation"] });
    return request.answered?.language !== language;
  });
  if (missing.length) waiting.add(onLoaded);
  return !missing.length;
}
