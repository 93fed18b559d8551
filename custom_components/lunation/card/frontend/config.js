import { text } from "./texts.js";

const VALUES = ["phase", "illumination", "countdown"];
const PARTS = ["picture", "details", "curve", "month"];
export const USUAL_DETAILS = [
  "elevation",
  "local_moonlight",
  "next_full_moon",
  "next_new_moon",
  "distance",
  "zodiac",
];
export const ACTION_SETTINGS = ["tap_action", "hold_action", "double_tap_action"];
/** Those that the editor offers. */
export const ACTIONS = ["more-info", "navigate", "url", "perform-action", "assist", "none"];
const YAML_ACTIONS = [...ACTIONS, "toggle", "call-service", "fire-dom-event"];

/**
 * Each element's settings but the place and the actions. A list allows several. Without `choices`, they
 * are the place's sensors.
 * @type {Record<string, Settings>}
 */
export const SETTINGS = {
  card: {
    layout: { choices: ["full", "compact"], usual: "full" },
    parts: { choices: PARTS, usual: PARTS },
    curve_span: { choices: ["day", "night"], usual: "day", parts: ["curve", "details"] },
    details: { usual: USUAL_DETAILS, parts: ["details"] },
  },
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

/** @type {(value: string, choices: string[]) => () => string} Returns what writes the complaint. */
export const unknownChoice = (value, choices) => () =>
  text("exceptions.unknown_choice.message", { value, choices: choices.join(", ") });

/**
 * Finds the first setting, typed in YAML, that is not known. Returns what writes the complaint.
 * @param {Config} config
 * @param {Settings} settings
 */
export function complaint(config, settings) {
  for (const [name, { choices, usual }] of Object.entries(settings)) {
    for (const value of Array.isArray(usual) ? config[name] : [config[name]]) {
      if (choices && !choices.includes(value)) return unknownChoice(value, choices);
    }
  }
  const asYaml = (/** @type {string} */ action) => `action: ${action}`;
  for (const setting of ACTION_SETTINGS.map((name) => config[name])) {
    if (setting && !YAML_ACTIONS.includes(setting.action)) {
      const typed = typeof setting === "object" ? asYaml(setting.action ?? "") : setting;
      return unknownChoice(typed, ACTIONS.map(asYaml));
    }
  }
}
