import { text } from "./texts.js";

const DOMAINS = ["sensor", "binary_sensor"];

/** The registry's entries of every place, which are the enabled ones. @param {Hass} hass */
export const ourEntries = (hass) =>
  Object.values(hass.entities).filter((entry) => entry.platform === "lunation");

/**
 * A place's entities. Users can rename them, so they are known by their translation keys.
 * @param {Hass} hass
 * @param {RegistryEntry[]} entries
 * @returns {Entities}
 */
export const byKey = (hass, entries) =>
  Object.fromEntries(entries.map((entry) => [entry.translation_key, hass.states[entry.entity_id]]));

/** The name of a sensor, enabled or not, or nothing if the key is no sensor's. @param {string} key */
export const sensorName = (key) =>
  DOMAINS.map((domain) => text(`entity.${domain}.${key}.name`)).find(Boolean) ?? "";

/** @param {RegistryEntry[]} entries */
export const sensorKeys = (entries) =>
  entries
    .map((entry) => entry.translation_key ?? "")
    .filter(sensorName)
    .sort();

/**
 * The keys of the sensors that a setting names, by key or by entity id, each once.
 * @param {unknown[]} names
 * @param {RegistryEntry[]} entries
 */
export function chosenKeys(names, entries) {
  const keyOf = (/** @type {string} */ name) =>
    entries.find((entry) => entry.entity_id === name)?.translation_key ?? name;
  return [...new Set(names.map((name) => keyOf(typeof name === "string" ? name : JSON.stringify(name))))];
}
