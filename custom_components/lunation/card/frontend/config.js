import { text } from "./texts.js";

const VALUES = ["phase", "illumination", "countdown"];
const PARTS = ["picture", "details", "curve", "month"];

/** @type {Record<string, Settings>} Each element's settings but the place. A list allows several. */
export const SETTINGS = {
  card: { layout: { choices: ["full", "compact"], usual: "full" }, parts: { choices: PARTS, usual: PARTS } },
  picture: { values: { choices: VALUES, usual: [] } },
  badge: { values: { choices: VALUES, usual: ["phase", "illumination"] } },
};

/**
 * @param {Config} config
 * @param {Settings} settings
 */
export function withDefaults(config, settings) {
  const whole = { ...config };
  for (const [name, { usual }] of Object.entries(settings)) {
    whole[name] = Array.isArray(usual) ? [config[name] ?? usual].flat() : (config[name] ?? usual);
  }
  return whole;
}

/**
 * Finds the first setting, typed in YAML, that is not known. Returns what writes the complaint.
 * @param {Config} config
 * @param {Settings} settings
 */
export function complaint(config, settings) {
  for (const [name, { choices, usual }] of Object.entries(settings)) {
    for (const value of Array.isArray(usual) ? config[name] : [config[name]]) {
      if (!choices.includes(value)) {
        return () => text("exceptions.unknown_choice.message", { value, choices: choices.join(", ") });
      }
    }
  }
}
