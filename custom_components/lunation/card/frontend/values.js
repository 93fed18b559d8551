import { USUAL_DETAILS } from "./config.js";
import { element } from "./dom.js";
import { sensorName } from "./sensors.js";
import { text } from "./texts.js";

const NOTHING = "—";
const ISO_TIME = /^\d{4}-\d\d-\d\dT/;
const HALF_YEAR_MS = 183 * 86_400_000;
const COMPASS = ["north", "north_east", "east", "south_east", "south", "south_west", "west", "north_west"];

/** @param {number} azimuth */
const compass = (azimuth) => text(`common.card_${COMPASS[Math.round(azimuth / 45) % 8]}`);
/** @type {(style: string, content: Child) => Sketch} Its own direction keeps "5 km" whole in Hebrew. */
export const span = (style, content) => element("span", { class: style }, element("bdi", {}, content));

/**
 * A sensor's state, or its value at the picked time, written as Home Assistant writes that sensor.
 * @param {View} view
 * @param {string} key
 */
export function written({ hass, entities, live, moment, format }, key) {
  const entity = entities[key];
  const value = live && entity ? entity.state : moment?.values[key];
  if (value === undefined || value === null) return NOTHING;
  if (ISO_TIME.test(String(value))) {
    // An eclipse can be years away.
    const far =
      Math.abs(Date.parse(String(value)) - (moment ? Date.parse(moment.time) : Date.now())) > HALF_YEAR_MS;
    const time = format.clock(value, { year: far ? "numeric" : undefined, month: "short", day: "numeric" });
    // If it takes two lines, "AM" stays with its hour.
    return time.replace(/(:\d\d) /, "$1\u00a0");
  }
  if (entity) return hass.formatEntityState(entity, String(value));
  return text(`entity.sensor.${key}.state.${value}`) || NOTHING;
}

/** "Full moon in 4 days". @param {View} view */
export function countdown({ moment, format }) {
  const days = moment?.days_to_full_moon;
  if (typeof days !== "number" || !moment) return "";
  // "Tomorrow" is true only as seen from today.
  const fromToday = format.dateOf(moment.time) === format.dateOf(Date.now());
  if (!days && !fromToday) return "";
  return text("common.card_full_moon_when", { when: format.inDays(days, fromToday) });
}

/**
 * Wraps content in a button that opens a sensor's history.
 * @param {View} view
 * @param {string} key
 * @param {string} style
 * @param {...Child} content
 */
function tappable(view, key, style, ...content) {
  const entity = view.entities[key];
  const onclick = entity && (() => view.showHistory(entity));
  return element(entity ? "button" : "div", { class: style, "data-key": key, onclick }, ...content);
}

/**
 * Wraps content in a button that takes the tap, hold and double-tap actions.
 * @param {View} view
 * @param {string} style
 * @param {...Child} content
 */
export function actionable({ gestures }, style, ...content) {
  const attributes = { class: gestures ? `${style} acts` : style, "data-key": "phase", ...gestures };
  return element(gestures ? "button" : "div", attributes, ...content);
}

/** @type {(view: View, key: string, extra?: Child) => Sketch} A sensor's name and value. */
const reading = (view, key, extra) =>
  tappable(
    view,
    key,
    "reading",
    span("label", sensorName(key)),
    element("span", { class: "pair" }, span("value", written(view, key)), extra && span("label", extra)),
  );

/**
 * The picture, phase, illumination and age.
 * @param {View} view
 * @param {boolean} withMoon
 * @param {number | undefined} time The picked time.
 * @param {() => void} reset
 */
export function header(view, withMoon, time, reset) {
  const { format, placeName, widthPx } = view;
  const away = time !== undefined;
  const caption = away
    ? format.clock(time, { year: "numeric", month: "short", day: "numeric" })
    : [placeName, format.zoneName].filter(Boolean).join(" · ");
  const stacked = widthPx < 300;
  const moon = withMoon && view.moon(Math.round(Math.min(widthPx * (stacked ? 0.6 : 0.35), 190)));
  // The phase's name is the button for keyboards and screen readers.
  if (moon && view.gestures) Object.assign(moon.attributes, view.gestures, { class: "orb acts" });
  return element(
    "div",
    { class: stacked ? "header stacked" : "header" },
    moon,
    element(
      "div",
      { class: "headline" },
      element(
        "div",
        { class: "when" },
        span("caption label", caption),
        away && element("button", { class: "now", onclick: reset }, text("common.card_now")),
      ),
      actionable(view, "phase", span("value", written(view, "phase"))),
      tappable(view, "days_to_full_moon", "countdown", countdown(view) || "\u00a0"),
      element("div", { class: "facts" }, reading(view, "illumination"), reading(view, "age")),
    ),
  );
}

/**
 * The rises and sets of a day or a night in the order that they happen, and what it lacks.
 * @param {View} view
 * @param {Day} day
 */
export function passes(view, day) {
  const { format } = view;
  const tiles = day.passes.map(({ kind, time, azimuth }) =>
    tappable(
      view,
      `next_${kind}`,
      Date.parse(time) < Date.now() && Date.now() < Date.parse(day.end) ? "pass past" : "pass",
      element("ha-icon", { icon: `mdi:weather-moonset-${kind === "moonrise" ? "up" : "down"}` }),
      element(
        "span",
        { class: "reading" },
        span("label", text(`selector.event_kind.options.${kind}`)),
        element(
          "span",
          { class: "pair" },
          span("value", format.clock(time)),
          span("label bearing", `${compass(azimuth)}\u00a0${format.degrees(azimuth)}`),
        ),
      ),
    ),
  );
  const period = day.evening ? "night" : "day";
  const lacks = tiles.length
    ? ["moonrise", "moonset"]
        .filter((kind) => !day.passes.some((pass) => pass.kind === kind))
        .map((kind) => (day.evening ? `no_${kind}_night` : `no_${kind}`))
    : [day.starts_up ? `up_all_${period}` : `down_all_${period}`];
  const notes = lacks.map((key) => element("div", { class: "pass none label" }, text(`common.card_${key}`)));
  return element("div", { class: "passes" }, ...tiles, ...notes);
}

/**
 * @param {View} view
 * @param {string[]} keys
 */
export function details(view, keys) {
  const { live, entities, moment } = view;
  const azimuth = Number(live && entities.azimuth ? entities.azimuth.state : moment?.values.azimuth);
  const readings = keys.map((key) =>
    reading(view, key, key === "elevation" && azimuth >= 0 && compass(azimuth)),
  );
  // The usual six belong together in twos, and stay so in three columns.
  return element(
    "div",
    { class: `${keys}` === `${USUAL_DETAILS}` ? "details paired" : "details" },
    ...readings,
  );
}

/** @type {(view: View, day: Day, mark: Mark) => Sketch} A line for a principal phase or an eclipse. */
export function markLine({ format }, day, { kind, time, summary, description, visible_start, visible_end }) {
  const visible = visible_start ? `: ${format.clock(visible_start)} – ${format.clock(visible_end)}` : "";
  return element(
    "div",
    { class: `mark ${kind}` },
    span("value", `${summary} · ${format.clock(time, day.evening ? { weekday: "short" } : {})}`),
    description && span("label", description + visible),
  );
}
