/** The same few stars on every card. */
const STARS = Array.from({ length: 22 }, (_, n) => {
  const place = `${((n * n * 37 + n * 11) % 97) + 2}% ${((n * n * 13 + n * 47) % 89) + 3}%`;
  return `radial-gradient(circle at ${place}, rgb(255 255 255 / ${20 + ((n * 17) % 40)}%) 0.5px, #0000 1.2px)`;
});

/** Safari 15 has no container queries, so the style sheet goes by these classes. */
const WIDTH_CLASSES = { tiny: [1, 192], narrow: [1, 300], medium: [302, 402], wide: [462, Infinity] };

/** @type {Map<string, string>} */
const sheets = new Map();

export const styleText = () => `${[...sheets.values()].join("")}:host { --stars: ${STARS}; }`;

/** As text, a style sheet is in force from an element's first drawing. @param {string} name */
export async function loadStyleSheet(name) {
  if (sheets.has(name)) return;
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
  sheets.set(name, await response.text());
}

/** The attributes that tell the style sheet an element's width. @param {number} widthPx */
export function sized(widthPx) {
  const classes = Object.entries(WIDTH_CLASSES).filter(([, [from, to]]) => from <= widthPx && widthPx < to);
  return { class: classes.map(([name]) => name).join(" "), style: `--width:${widthPx}px` };
}
