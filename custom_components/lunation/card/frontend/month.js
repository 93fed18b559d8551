import { element } from "./dom.js";
import { addDays } from "./format.js";
import { text } from "./texts.js";

const FIRST_DATE = "1900-01-01";
const LAST_DATE = "2149-12-31";
/** @type {Record<string, number | undefined>} */
const ARROW_DAYS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };

/**
 * A month of small Moons. It is one tab stop, and the arrow keys move within it.
 * @param {View} view
 * @param {Month} month
 * @param {{ picked?: string, present: string }} dates The present night can have begun yesterday.
 * @param {{ pick(date: string): void, page(months: number): void, reset(): void }} actions
 */
export function monthGrid({ format, widthPx }, { days }, { picked, present }, { pick, page, reset }) {
  const today = format.dateOf(Date.now());
  const first = days[0].date;
  const selected = picked ?? present;
  const tabStop = days.some((day) => day.date === selected) ? selected : first;
  const blanks = (new Date(first).getUTCDay() - format.firstWeekday + 7) % 7;

  /** @type {(name: string, side: string, months: number, atEnd: boolean) => Sketch} */
  const pager = (name, side, months, atEnd) =>
    element(
      "button",
      {
        class: "turn",
        "aria-label": text(`common.card_${name}`),
        disabled: atEnd && "",
        onclick: () => page(months),
      },
      element("ha-icon", { icon: `mdi:chevron-${side}` }),
    );

  const weekdays = (/** @type {"short" | "narrow"} */ weekday) =>
    Array.from({ length: 7 }, (_, index) => format.date(addDays(first, index - blanks), { weekday }));
  const roomy = weekdays("short").every((name) => name.length * 8 < (widthPx - 16) / 7);
  const heads = weekdays(roomy ? "short" : "narrow").map((name) =>
    element("span", { class: "label", "aria-hidden": "true" }, name),
  );

  const cells = days.map(({ date, phase, picture, marks }, index) => {
    const names = marks.length
      ? marks.map((mark) => mark.summary)
      : [text(`entity.sensor.phase.state.${phase}`)];
    const label = [format.date(date, { dateStyle: "full" }), ...names].join(", ");
    return element(
      "button",
      {
        class: ["day", marks.length ? "marked" : "", ...marks.map((mark) => mark.kind)].join(" "),
        style: index === 0 && `grid-column:${blanks + 1}`,
        title: label,
        "aria-label": label,
        "aria-current": date === today && "date",
        "aria-pressed": String(date === selected),
        "data-key": date,
        tabindex: date === tabStop ? 0 : -1,
        onclick: () => pick(date),
        onkeydown: (/** @type {any} */ event) => {
          const step = ARROW_DAYS[event.key];
          if (!step || event.altKey) return;
          event.preventDefault();
          const { parentNode } = event.currentTarget;
          const mirrored = Math.abs(step) === 1 && getComputedStyle(parentNode).direction === "rtl";
          parentNode.querySelectorAll("button")[index + (mirrored ? -step : step)]?.focus();
        },
      },
      element("span", { class: "orb" }, element("img", { src: picture, alt: "" })),
      element("span", { class: "number" }, format.number(index + 1)),
    );
  });

  return element(
    "div",
    { class: "month" },
    element(
      "div",
      { class: "pager" },
      element("span", { class: "value" }, format.date(first, { month: "long", year: "numeric" })),
      (picked || !days.some((day) => day.date === today)) &&
        element("button", { class: "now", onclick: reset }, text("common.card_now")),
      pager("previous_month", "left", -1, first === FIRST_DATE),
      pager("next_month", "right", 1, days.at(-1)?.date === LAST_DATE),
    ),
    element("div", { class: "days" }, ...heads, ...cells),
  );
}
