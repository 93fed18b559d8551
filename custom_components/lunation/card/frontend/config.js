export const LAYOUTS = ["full", "compact"];
export const PARTS = ["picture", "details", "curve", "month"];

/** @param {CardConfig} config */
export const withDefaults = (config) => ({
  ...config,
  layout: config.layout ?? "full",
  parts: [config.parts ?? PARTS].flat(),
});

/**
 * Names the first setting, typed in YAML, that the card does not know.
 * @param {ReturnType<typeof withDefaults>} config
 * @param {Translate} text
 */
export function complaint({ layout, parts }, text) {
  const [choices, values] = LAYOUTS.includes(layout) ? [PARTS, parts] : [LAYOUTS, [layout]];
  const unknown = values.find((value) => !choices.includes(value));
  if (unknown === undefined) return undefined;
  return text("exceptions.unknown_choice.message")
    .replace("{choices}", choices.join(", "))
    .replace("{value}", () => String(unknown));
}
