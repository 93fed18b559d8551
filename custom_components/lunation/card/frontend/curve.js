import { element } from "./dom.js";
import { text } from "./texts.js";
import { written } from "./values.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DRAG_STEP_MS = 5 * MINUTE_MS;
const MIN_RANGE_DEG = 20;
const [SUMMIT, HORIZON, DEPTH] = [15, 78, 16];
/** @type {Record<string, number | undefined>} Time runs to the right in every language. */
const KEY_MINUTES = {
  ArrowRight: 15,
  ArrowUp: 15,
  ArrowLeft: -15,
  ArrowDown: -15,
  PageUp: 60,
  PageDown: -60,
  Home: -Infinity,
  End: Infinity,
};
/** The sky's red, green, blue and opacity by the Sun's elevation: night, three twilights, sunset, day. */
const SKY_COLOURS = [
  [-18, 40, 50, 120, 0],
  [-12, 62, 62, 150, 0.45],
  [-6, 150, 88, 160, 0.75],
  [-1, 240, 146, 96, 0.9],
  [6, 84, 150, 220, 0.9],
];

/** @param {number} sun */
function skyColour(sun) {
  const index = SKY_COLOURS.findIndex(([elevation]) => elevation > sun);
  const [low, high] =
    index < 0 ? [SKY_COLOURS[4], SKY_COLOURS[4]] : [SKY_COLOURS[Math.max(index - 1, 0)], SKY_COLOURS[index]];
  const share = low === high ? 0 : (sun - low[0]) / (high[0] - low[0]);
  const [, ...channels] = low.map((value, at) => (value + share * (high[at] - value)).toFixed(2));
  return `rgba(${channels})`;
}

/** @type {number | undefined} What was picked when a touch began, in case it turns into scrolling. */
let beforeTouch;

/**
 * The Moon's elevation through a day or a night, as a slider. Coordinates are per cent, across and down.
 * @param {View} view
 * @param {Day} day
 * @param {number | undefined} time The picked time.
 * @param {{ seek(time?: number): void, reset(): void, sought?: number }} actions
 */
export function curve(view, day, time, { seek, reset, sought }) {
  const { format, widthPx } = view;
  const { elevations, skyline } = day;
  const [start, end] = [Date.parse(day.start), Date.parse(day.end)];
  const highest = Math.max(...elevations);
  const top = Math.max(highest, MIN_RANGE_DEG, ...(skyline ?? []));
  const down = (/** @type {number} */ angle) => {
    const rise = (angle * (HORIZON - SUMMIT)) / top;
    // However far the Moon sinks, it stays within the strip of ground.
    return HORIZON - (rise > 0 ? rise : DEPTH * Math.tanh(rise / DEPTH));
  };
  const across = (/** @type {number} */ at) => (100 * (at - start)) / (end - start || 1);
  const trace = (/** @type {number[]} */ angles) =>
    `M${angles.map((angle, at) => [(100 * at) / (angles.length - 1), down(angle)].map((n) => n.toFixed(2))).join("L")}`;
  const line = trace(elevations);
  const land = trace(skyline ?? [0, 0]);
  const path = (/** @type {string} */ style, /** @type {string} */ d, clip = "") =>
    element("svg:path", { class: style, d, "clip-path": clip && `url(#${clip})` });
  const clip = (/** @type {string} */ id, /** @type {string} */ d) =>
    element("svg:clipPath", { id }, path("", d));
  const moonlit = day.moonlit.map(([from, to]) => `M${100 * from},0H${100 * to}V100H${100 * from}Z`).join("");

  const plot = element(
    "svg:svg",
    { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
    element(
      "svg:linearGradient",
      { id: "beam", x2: 0, y2: HORIZON, gradientUnits: "userSpaceOnUse" },
      element("svg:stop", { "stop-opacity": 0.5 }),
      element("svg:stop", { offset: 1, "stop-opacity": 0.04 }),
    ),
    clip("open", `${land}V0H0Z`),
    clip("moonlit", moonlit),
    path("beam", `${line}V100H0Z`, "moonlit"),
    skyline && path("skyline", `${land}h5V110H-5Z`),
    path("ground", `${trace(skyline?.map((angle) => Math.min(angle, 0)) ?? [0, 0])}V100H0Z`),
    path("horizon", trace([0, 0])),
    path("path hidden", line),
    path("path", line, "open"),
    path("path moonlit", line, "moonlit"),
  );

  const within = (/** @type {number} */ at) => Math.max(start, Math.min(at, end - DRAG_STEP_MS));
  const instant = time ?? Date.now();
  const shown = Math.max(start, Math.min(instant, end));
  const step = (across(shown) / 100) * (elevations.length - 1);
  const [before, after = before] = elevations.slice(Math.floor(step));
  const height = down(before + (after - before) * (step % 1));
  const now = across(Date.now());

  /** @param {PointerEvent} event */
  const follow = ({ currentTarget, pointerId, clientX }) => {
    const area = /** @type {Element} */ (currentTarget);
    if (!area.hasPointerCapture(pointerId)) return;
    const { left, width } = area.getBoundingClientRect();
    const at = within(
      start + Math.round((((clientX - left) / width) * (end - start)) / DRAG_STEP_MS) * DRAG_STEP_MS,
    );
    if (at !== sought) seek(at);
  };

  const hours = [];
  for (let at = start + HOUR_MS; at < end; at += HOUR_MS) {
    if (format.hourOf(at) % (widthPx < 260 ? 12 : 6) === 0) {
      hours.push(element("bdi", { style: `left:${across(at)}%` }, format.hour(at)));
    }
  }
  const suns = day.sun_elevations;
  const legend = {
    twilight: suns.some((sun) => sun > -18 && sun < 0),
    moonlit,
    skyline,
  };
  return element(
    "div",
    { class: "curve" },
    element(
      "div",
      {
        class: "plot",
        role: "slider",
        tabindex: 0,
        title: text("common.card_curve_hint"),
        "aria-label": text(day.evening ? "common.card_night" : "common.card_curve"),
        "aria-valuemin": 0,
        "aria-valuemax": Math.round((end - start) / MINUTE_MS),
        "aria-valuenow": Math.round((shown - start) / MINUTE_MS),
        "aria-valuetext": `${format.clock(instant)}, ${text("entity.sensor.elevation.name")} ${written(view, "elevation")}`,
        onpointerdown: (/** @type {any} */ event) => {
          if (event.button) return;
          beforeTouch = sought;
          event.currentTarget.setPointerCapture(event.pointerId);
          if (event.pointerType === "mouse") follow(event);
        },
        onpointermove: follow,
        onpointerup: follow,
        onpointercancel: () => seek(beforeTouch),
        onkeydown: (/** @type {KeyboardEvent} */ event) => {
          const minutes = KEY_MINUTES[event.key];
          if (event.altKey || !(minutes || (event.key === "Escape" && time !== undefined))) return;
          event.preventDefault();
          if (!minutes) return reset();
          const round = minutes > 0 ? Math.floor : Math.ceil;
          seek(within(start + (15 * round((shown - start) / (15 * MINUTE_MS)) + minutes) * MINUTE_MS));
        },
      },
      element("div", { class: "glow", style: `background:linear-gradient(90deg,${suns.map(skyColour)})` }),
      plot,
      now >= 0 && now < 100 && element("div", { class: "present", style: `left:${now}%` }),
      highest >= MIN_RANGE_DEG &&
        element("bdi", { class: "scale", style: `top:${down(highest)}%` }, format.degrees(highest)),
      // In the morning, the coming night's curve has not begun.
      shown === instant && element("div", { class: "dot", style: `left:${across(shown)}%;top:${height}%` }),
    ),
    element("div", { class: "hours label", "aria-hidden": "true" }, ...hours),
    element(
      "div",
      { class: "legend label", "aria-hidden": "true" },
      ...Object.entries(legend).map(
        ([key, present]) => present && element("span", { class: key }, text(`common.card_${key}`)),
      ),
    ),
  );
}
