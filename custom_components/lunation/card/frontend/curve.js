import { element } from "./dom.js";

const HOUR_MS = 3_600_000;
const LEAST_RANGE_DEG = 15;

/**
 * The Moon's elevation through the day, with night shaded and the present marked.
 * Coordinates are per cent of the plot, across and down.
 * @param {View} view
 * @param {Day} day
 */
export function curve({ text, format, picked }, day) {
  const { elevations } = day;
  const [start, end] = [Date.parse(day.start), Date.parse(day.end)];
  const highest = Math.max(...elevations);
  const [top, bottom] = [Math.max(highest, LEAST_RANGE_DEG), Math.min(...elevations, -LEAST_RANGE_DEG)];
  const down = (/** @type {number} */ elevation) => 16 + (76 * (top - elevation)) / (top - bottom);
  const across = (/** @type {number} */ time) => (100 * (time - start)) / (end - start);
  const horizon = down(0);
  const last = elevations.length - 1;
  const line = `M${elevations.map((elevation, index) => `${(100 * index) / last},${down(elevation)}`).join("L")}`;
  const shade = (/** @type {[number, number]} */ [from, to]) =>
    element("svg:rect", { class: "night", x: 100 * from, width: 100 * (to - from), height: 100 });

  const plot = element(
    "svg:svg",
    { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
    ...[...day.night, ...day.dark].map(shade),
    element("svg:path", { class: "path below", d: line }),
    element("svg:line", { class: "horizon", x2: 100, y1: horizon, y2: horizon }),
    // A nested viewport clips the bold line to the sky.
    element(
      "svg:svg",
      { width: 100, height: horizon },
      element("svg:path", { class: "area", d: `${line}V100H0Z` }),
      element("svg:path", { class: "path", d: line }),
    ),
  );

  const present = [];
  const now = across(Date.now());
  if (!picked && now >= 0 && now < 100) {
    const step = (now / 100) * last;
    const [before, after] = elevations.slice(Math.floor(step));
    const height = down(before + (after - before) * (step % 1));
    present.push(
      element("div", { class: "present", style: `left:${now}%` }),
      element("div", { class: "dot", style: `left:${now}%;top:${height}%` }),
    );
  }

  const hours = [];
  for (let time = start + HOUR_MS; time < end; time += HOUR_MS) {
    if (format.hourOf(time) % 6 === 0) {
      hours.push(element("span", { style: `left:${across(time)}%` }, format.clock(time)));
    }
  }
  const range = `${Math.round(Math.min(...elevations))}° … ${Math.round(highest)}°`;
  return element(
    "div",
    { class: "curve", role: "img", "aria-label": `${text("common.card_curve")}: ${range}` },
    element(
      "div",
      { class: "plot" },
      plot,
      highest >= LEAST_RANGE_DEG &&
        element("span", { class: "scale", style: `top:${down(top)}%` }, `${Math.round(top)}°`),
      element("span", { class: "scale", style: `top:${horizon}%` }, "0°"),
      ...present,
    ),
    element("div", { class: "hours label" }, ...hours),
  );
}
