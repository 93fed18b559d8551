import { element } from "./dom.js";

const NOTHING = "—";

/**
 * A sensor's state, or its value on the picked day, written as Home Assistant writes that sensor.
 * @param {View} view
 * @param {string} key
 */
function written({ hass, entities, picked, day, format, text }, key) {
  const entity = entities[key];
  const value = picked ? day?.values[key] : entity?.state;
  if (value === undefined || value === null) return NOTHING;
  if (key.startsWith("next_") && !Number.isNaN(Date.parse(String(value)))) {
    return format.moment(value, picked ? undefined : format.dateOf(Date.now()));
  }
  if (entity) return hass.formatEntityState(entity, String(value));
  return text(`entity.sensor.${key}.state.${value}`) || NOTHING;
}

/**
 * Wraps content in a button that opens a sensor's history.
 * @param {View} view
 * @param {string} key
 * @param {string} style
 * @param {...(Node | string | false)} content
 */
function tappable(view, key, style, ...content) {
  const entity = view.entities[key];
  const click = entity && (() => view.showHistory(entity));
  return element(entity ? "button" : "div", { class: style, "data-key": key, click }, ...content);
}

/**
 * A sensor's name and value.
 * @param {View} view
 * @param {string} key
 */
function reading(view, key, label = view.text(`entity.sensor.${key}.name`), value = written(view, key)) {
  const parts = [element("span", { class: "label" }, label), element("span", { class: "value" }, value)];
  return tappable(view, key, "reading", ...parts);
}

/**
 * The picture, phase, illumination and age.
 * @param {View} view
 * @param {Element | false} moon
 */
export function header(view, moon) {
  const { picked, text, format, placeName } = view;
  const caption = picked
    ? text("common.card_at_noon").replace("{date}", format.date(picked, { dateStyle: "medium" }))
    : placeName;
  return element(
    "div",
    { class: "header" },
    moon,
    element(
      "div",
      { class: "headline" },
      element("div", { class: "caption label" }, caption),
      tappable(view, "phase", "phase", element("span", { class: "value" }, written(view, "phase"))),
      reading(view, "illumination"),
      reading(view, "age"),
    ),
  );
}

/**
 * Rise, set, the next full and new moon, distance and zodiac.
 * @param {View} view
 */
export function details(view) {
  const { picked, day, text, format } = view;
  const passes = ["moonrise", "moonset"].map((kind) => {
    const times = day?.passes.filter((pass) => pass.kind === kind).map((pass) => format.clock(pass.time));
    const value = picked ? times?.join(", ") || NOTHING : undefined;
    return reading(view, `next_${kind}`, text(`selector.event_kind.options.${kind}`), value);
  });
  const others = ["next_full_moon", "next_new_moon", "distance", "zodiac"].map((key) => reading(view, key));
  return element("div", { class: "details" }, ...passes, ...others);
}

/**
 * A line for the day's principal phase or eclipse.
 * @param {View} view
 * @param {Mark} mark
 */
export function markLine({ format }, { kind, time, summary, description }) {
  return element(
    "div",
    { class: `mark ${kind}` },
    element("span", { class: "value" }, `${summary} · ${format.clock(time)}`),
    description && element("span", { class: "label" }, description),
  );
}

/**
 * One row, the height of a tile card.
 * @param {View} view
 * @param {Element | false} moon
 */
export function compact(view, moon) {
  const lines = element(
    "span",
    { class: "lines" },
    element("span", { class: "value" }, `${written(view, "illumination")} · ${view.placeName}`),
    element("span", { class: "label" }, written(view, "phase")),
  );
  return tappable(view, "phase", "compact", moon, lines);
}
