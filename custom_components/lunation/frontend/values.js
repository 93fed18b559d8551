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
    return format.moment(value, picked ?? format.dateOf(Date.now()));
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
 * The picture, phase and illumination, and the day's principal phase or eclipse.
 * @param {View} view
 * @param {Element | false} moon
 * @param {() => void} showNow
 */
export function header(view, moon, showNow) {
  const { picked, day, text, format } = view;
  const date =
    picked && format.date(picked, { weekday: "short", month: "short", day: "numeric", year: "numeric" });
  const marks = (day?.marks ?? []).map((mark) =>
    element(
      "div",
      { class: `mark ${mark.kind}` },
      [`${mark.summary}, ${format.moment(mark.time, format.dateOf(mark.time))}`, mark.description]
        .filter(Boolean)
        .join(" · "),
    ),
  );
  return element(
    "div",
    { class: "header" },
    moon,
    element(
      "div",
      { class: "headline" },
      element("div", { class: "place label" }, view.placeName),
      tappable(view, "phase", "phase", element("span", { class: "value" }, written(view, "phase"))),
      tappable(
        view,
        "illumination",
        "lit",
        element("span", { class: "label" }, `${text("entity.sensor.illumination.name")} `),
        element("span", { class: "value" }, written(view, "illumination")),
      ),
      ...marks,
      date &&
        element(
          "div",
          { class: "picked label" },
          element("span", {}, text("common.card_at_noon").replace("{date}", date)),
          element("button", { class: "now", "data-key": "now", click: showNow }, text("common.card_now")),
        ),
    ),
  );
}

/**
 * Age, distance, zodiac, rise, set, and the next full and new moon.
 * @param {View} view
 */
export function details(view) {
  const { picked, day, text, format } = view;
  /** @type {(key: string, style: string, label?: string, value?: string) => Element} */
  const item = (key, style, label = text(`entity.sensor.${key}.name`), value = written(view, key)) =>
    tappable(
      view,
      key,
      style,
      element("span", { class: "label" }, label),
      element("span", { class: "value" }, value),
    );
  const passes = ["moonrise", "moonset"].map((kind) => {
    const times = day?.passes
      .filter((pass) => pass.kind === kind)
      .map((pass) => format.moment(pass.time, format.dateOf(pass.time)));
    const value = picked ? times?.join(", ") || NOTHING : undefined;
    return item(`next_${kind}`, "half", text(`selector.event_kind.options.${kind}`), value);
  });
  return element(
    "div",
    { class: "details" },
    ...["age", "distance", "zodiac"].map((key) => item(key, "third")),
    ...passes,
    ...["next_full_moon", "next_new_moon"].map((key) => item(key, "half")),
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
    element("span", { class: "value" }, written(view, "phase")),
    element("span", { class: "label" }, `${written(view, "illumination")} · ${view.placeName}`),
  );
  return tappable(view, "phase", "compact", moon, lines);
}
