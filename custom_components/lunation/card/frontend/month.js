import { element } from "./dom.js";
import { addDays } from "./format.js";

const FIRST_DATE = "1900-01-01";
const LAST_DATE = "2149-12-31";
/** @type {Record<string, number | undefined>} */
const ARROW_DAYS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };

/**
 * A month of small Moons. It is one tab stop, and the arrow keys move within it.
 * @param {View} view
 * @param {Month} month
 * @param {{ pick(date: string): void, page(months: number): void, reset(): void }} actions
 */
export function monthGrid({ text, format, picked }, { days }, { pick, page, reset }) {
  const today = format.dateOf(Date.now());
  const first = days[0].date;
  const selected = picked ?? today;
  const tabStop = days.some((day) => day.date === selected) ? selected : first;
  const blanks = (new Date(first).getUTCDay() - format.firstWeekday + 7) % 7;

  /** @type {(name: string, side: string, months: number, atEnd: boolean) => Element} */
  const pager = (name, side, months, atEnd) =>
    element(
      "button",
      {
        "data-key": name,
        "aria-label": text(`common.card_${name}`),
        disabled: atEnd && "",
        click: () => page(months),
      },
      element("ha-icon", { icon: `mdi:chevron-${side}` }),
    );

  const weekdays = Array.from({ length: 7 }, (_, index) =>
    element(
      "span",
      { class: "label", "aria-hidden": "true" },
      format.date(addDays(first, index - blanks), { weekday: "short" }),
    ),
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
        click: () => pick(date),
        keydown: (/** @type {KeyboardEvent} */ event) => {
          const step = ARROW_DAYS[event.key];
          if (!step || event.altKey) return;
          event.preventDefault();
          cells[index + step]?.focus();
        },
      },
      element("img", { src: picture, alt: "" }),
      element("span", {}, String(index + 1)),
    );
  });

  return element(
    "div",
    { class: "month" },
    element(
      "div",
      { class: "pager" },
      element("span", { class: "value" }, format.date(first, { month: "long", year: "numeric" })),
      (picked || tabStop !== today) &&
        element("button", { class: "now", "data-key": "now", click: reset }, text("common.card_now")),
      pager("previous_month", "left", -1, first === FIRST_DATE),
      pager("next_month", "right", 1, days.at(-1)?.date === LAST_DATE),
    ),
    element("div", { class: "days" }, ...weekdays, ...cells),
  );
}
