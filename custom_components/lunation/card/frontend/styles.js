/** The same few stars on every card. */
const STARS = Array.from({ length: 22 }, (_, n) => {
  const place = `${((n * n * 37 + n * 11) % 97) + 2}% ${((n * n * 13 + n * 47) % 89) + 3}%`;
  return `radial-gradient(circle at ${place}, rgb(255 255 255 / ${20 + ((n * 17) % 40)}%) 0.5px, #0000 1.2px)`;
});

export const STYLES = `
:host {
  display: block; height: 100%; overflow-wrap: anywhere;
  --night: #171a22; --moonlit: #ffd98a; --eclipse: #d9772f; --ground: #070a14; --skyline: #1f3340;
  --tint: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
}
* { box-sizing: border-box; }
ha-card { height: 100%; overflow: hidden; container-type: inline-size; }
ha-alert { display: block; margin: 8px; }
button {
  font: inherit; color: inherit; text-align: inherit; background: none; border: 0; padding: 0;
  cursor: pointer; border-radius: 8px; min-width: 0;
}
button:disabled { opacity: 0.3; cursor: default; }
:focus-visible { outline: 2px solid var(--primary-color); outline-offset: -2px; }
@media (hover: hover) {
  button:enabled:not(.sky, .badge):hover { background: color-mix(in srgb, currentColor 9%, transparent); }
}
.label { color: var(--secondary-text-color); font-size: var(--ha-font-size-s, 12px); }
.value { font-weight: var(--ha-font-weight-medium, 500); }
.reading { display: flex; flex-direction: column; min-width: 0; line-height: 1.4; }
.pair { display: flex; flex-wrap: wrap; align-items: baseline; column-gap: 6px; }
.now { flex: none; padding: 1px 10px; border-radius: 12px; font-size: 12px; font-weight: 500; border: 1px solid; color: var(--primary-color); }

/* A thin crescent shows only against the night, so the Moon always has some around it. */
.orb { display: block; flex: none; width: var(--size); aspect-ratio: 1; border-radius: 50%; background: var(--night); border: 1px solid var(--night); box-sizing: content-box; }
.orb img { display: block; width: 100%; height: 100%; }
.sky {
  color: #f4f6fc; --secondary-text-color: #b3bedb; --primary-color: #a9ccff;
  background: var(--lunation-sky, linear-gradient(165deg, #070b1a, #111c3d 70%, #17254d));
}
.sky .orb { border: 0; background: #000; box-shadow: 0 0 calc(var(--size) / 3.5) rgb(190 208 255 / calc(var(--lit) * var(--lit) * 32%)); }
/* No star stands behind text, where it would read as a full stop. */
.plot, .tile .disc, .header .orb::before { background-image: ${STARS}; }
.header .orb::before { content: ""; position: absolute; inset: -8%; z-index: -1; }
.header .orb { position: relative; }

.header { isolation: isolate; display: flex; align-items: center; gap: 5cqw; padding-block: 20px; padding-inline: 20px 12px; }
.header:not(:last-child) { padding-bottom: 4px; }
.headline { display: flex; flex-direction: column; align-items: start; min-width: 0; }
.headline button:not(.now) { margin-inline: -4px; padding: 1px 4px; }
.when { display: flex; flex-wrap: wrap; align-items: center; gap: 0 8px; min-height: 24px; }
.phase { font-size: clamp(17px, 6cqw, 30px); line-height: 1.2; }
.phase .value { font-weight: var(--ha-font-weight-normal, 400); }
.countdown { color: var(--moonlit); }
.facts { display: flex; flex-wrap: wrap; gap: 2px 20px; margin-top: 10px; }
.facts .value { font-size: var(--ha-font-size-l, 16px); }
.stacked { flex-direction: column; text-align: center; padding-inline: 8px; }
.stacked .headline, .stacked .reading { align-items: center; }
.stacked .when, .stacked .facts { justify-content: center; }

.curve { background: linear-gradient(var(--ground), var(--ground)) 0 119px no-repeat; }
.plot, .hours { position: relative; direction: ltr; }
.plot { height: 120px; cursor: ew-resize; touch-action: pan-y; user-select: none; -webkit-tap-highlight-color: #0000; }
.plot > *, .hours > * { position: absolute; }
.plot svg, .glow { inset: 0; width: 100%; height: 100%; }
.glow { mask-image: linear-gradient(#0000, #0002 25%, #0007 55%, #000 80%); }
.ground { fill: var(--ground); }
path.skyline { fill: var(--skyline); stroke: #6f93a6; }
.beam { fill: url(#beam); }
stop { stop-color: #ffc45c; }
path { vector-effect: non-scaling-stroke; stroke-linejoin: round; }
.path { fill: none; stroke: #f4f6fc; stroke-width: 2; }
.path.hidden { stroke-width: 1.2; stroke-dasharray: 2 4; opacity: 0.55; }
.path.moonlit { stroke: var(--moonlit); stroke-width: 3; }
.horizon { stroke: #fff4; }
.scale { inset-inline: 0; padding-left: 8px; margin-top: -16px; height: 16px; font-size: 11px; line-height: 15px; color: var(--secondary-text-color); border-bottom: 1px dotted #fff2; }
.present { top: 10%; bottom: 0; width: 1px; background: linear-gradient(#fff0, #fff8); }
.dot { width: 14px; height: 14px; margin: -7px; border-radius: 50%; background: #fff; box-shadow: 0 0 0 2px var(--ground), 0 0 12px 3px #fff8; }
.hours { height: 22px; }
.hours > * { top: 1px; transform: translateX(-50%); white-space: nowrap; }
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 14px; min-height: 27px; padding: 0 8px 9px; font-size: 11px; }
.legend > ::before { content: ""; display: inline-block; width: 12px; height: 7px; border-radius: 2px; margin-inline-end: 5px; background: var(--moonlit); }
.legend .twilight::before { background: linear-gradient(90deg, #3e3e96, #9658a0, #f09260); }
.legend .skyline::before { background: var(--skyline); outline: 1px solid #6f93a6; }

.passes { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 140px), 1fr)); gap: 8px; padding: 12px 12px 4px; }
.pass { display: flex; align-items: center; gap: 10px; min-height: 54px; padding: 6px 10px; border-radius: 10px; background: var(--tint); }
.pass ha-icon { flex: none; color: var(--primary-color); }
.pass .value { font-size: var(--ha-font-size-l, 16px); }
.past, .none { background: none; box-shadow: inset 0 0 0 1px var(--divider-color); }
.past, .past ha-icon { color: var(--secondary-text-color); }
.past .value { font-weight: 400; }
.past ha-icon { opacity: 0.5; }
.none { justify-content: center; text-align: center; }
.details { display: grid; grid-template-columns: 1fr 1fr; gap: 0 8px; padding: 4px 12px 10px; }
.details .reading { padding: 6px 10px; }
.mark { display: flex; flex-direction: column; margin: 12px 16px; padding-inline-start: 10px; border-inline-start: 3px solid var(--primary-color); }
.mark.lunar_eclipse { border-color: var(--eclipse); }

.month { padding: 4px 8px 10px; }
.details + .month { border-top: 1px solid var(--divider-color); }
.pager { display: flex; flex-wrap: wrap; align-items: center; justify-content: end; }
.pager .value { flex: auto; padding-inline-start: 14px; font-size: var(--ha-font-size-l, 16px); }
.turn { padding: 8px; border-radius: 20px; color: var(--secondary-text-color); }
.turn ha-icon { display: flex; transform: scaleX(var(--scale-direction, 1)); }
.days { display: grid; grid-template-columns: repeat(7, minmax(0, 1fr)); text-align: center; }
.days > .label { padding-bottom: 4px; white-space: nowrap; }
.day { display: flex; flex-direction: column; align-items: center; gap: 3px; padding: 6px 0 3px; font-size: 11px; color: var(--secondary-text-color); white-space: nowrap; }
.day .orb { --size: min(34px, 80% - 2px); }
.day.marked { color: var(--primary-text-color); font-weight: 700; }
.day.marked .orb { outline: 2px solid var(--primary-color); }
.day.lunar_eclipse .orb { outline: 4px double var(--eclipse); }
.day[aria-current] .number { color: var(--text-primary-color); background: var(--primary-color); border-radius: 8px; width: min(24px, 100%); }
.day[aria-pressed="true"] { background: color-mix(in srgb, var(--primary-color) 14%, transparent); }

.compact { display: flex; align-items: center; gap: 10px; width: 100%; height: 100%; min-height: 54px; padding: 0 9px; border-radius: inherit; }
.lines { display: flex; flex-direction: column; flex: 1; min-width: 0; line-height: 1.35; overflow-wrap: normal; }
.lines .label { color: var(--primary-text-color); }
.lines:not([data-fit="0"]) { font-size: 12px; line-height: 1.25; }
.lines:is([data-fit="2"], [data-fit="3"], [data-fit="4"]) .place { display: none; }
.lines:is([data-fit="3"], [data-fit="4"]) > * { font-size: 10px; line-height: 1.2; }
.lines[data-fit="4"] { overflow-wrap: anywhere; }

.words { display: flex; flex-direction: column; min-width: 0; font-size: 12px; }
.words > :first-child { font-weight: 500; }
.words > :not(:first-child) { color: var(--secondary-text-color); }
.tile { display: flex; flex-direction: column; width: 100%; height: 100%; border-radius: 0; text-align: center; }
.tile .disc { position: relative; flex: 1 1 118px; width: 100%; min-height: 0; }
.tile .orb { position: absolute; top: 50%; left: 50%; transform: translate(-50%, -50%); }
.tile .words { width: 100%; padding: 0 8px 10px; line-height: 1.4; }
.tile .words > :first-child { font-size: 14px; }
.badge {
  display: flex; align-items: center; min-height: var(--ha-badge-size, 36px); padding: 1px 3px;
  border-radius: var(--ha-badge-border-radius, 18px); color: var(--primary-text-color);
  border: var(--ha-card-border-width, 1px) solid var(--ha-card-border-color, var(--divider-color));
  background: var(--ha-card-background, var(--card-background-color)); box-shadow: var(--ha-card-box-shadow, none);
}
.badge .words { padding-inline: 8px 9px; line-height: 1.2; }
.badge .words > :not(:first-child) { font-size: 11px; }

@container (min-width: 460px) {
  .details { grid-template: auto auto / repeat(3, 1fr); grid-auto-flow: column; }
}
@container (300px < width < 400px) {
  .pass .pair { flex-direction: column; }
}
@container (max-width: 299px) {
  .details { grid-template-columns: 1fr; }
  .details .reading { padding: 4px 10px; }
  .month { padding-inline: 2px; }
  .pager .value { flex-basis: 100%; padding: 6px 0 0; text-align: center; }
  .pager { justify-content: space-evenly; }
  .day.marked .orb { outline-width: 1px; }
}
@container (max-width: 189px) {
  .pass ha-icon { display: none; }
  .compact { gap: 7px; padding-inline: 7px 4px; }
}
@media (forced-colors: active) {
  .sky, .orb { forced-color-adjust: none; }
}
`;
