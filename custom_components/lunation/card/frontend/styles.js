export const STYLES = `
:host { display: block; height: 100%; --eclipse-color: #d9772f; }
ha-card { height: 100%; overflow: hidden; container-type: inline-size; }
ha-alert { display: block; margin: 8px; }
button {
  font: inherit; color: inherit; text-align: inherit; background: none; border: 0; padding: 0;
  cursor: pointer; border-radius: 8px; min-width: 0;
}
button:disabled { opacity: 0.3; cursor: default; }
button:focus-visible { outline: 2px solid var(--primary-color); outline-offset: -2px; }
@media (hover: hover) {
  button:enabled:hover { background: color-mix(in srgb, var(--primary-text-color) 6%, transparent); }
}
.label { color: var(--secondary-text-color); font-size: var(--ha-font-size-s, 12px); }
.value { font-weight: var(--ha-font-weight-medium, 500); }

.moon { flex: none; aspect-ratio: 1; border-radius: 50%; }
.moon[src] { box-shadow: 0 1px 6px rgb(0 0 0 / 30%); }
.header { display: flex; align-items: center; gap: 16px; padding: 16px; }
.header .moon { width: clamp(88px, 32cqw, 160px); }
.headline { display: flex; flex-direction: column; align-items: start; min-width: 0; overflow-wrap: anywhere; }
.headline > button { margin-inline: -4px; padding: 2px 4px; }
.phase { font-size: clamp(18px, 6cqw, 26px); line-height: 1.2; }
.phase .value { font-weight: var(--ha-font-weight-normal, 400); }
.headline .reading { display: flex; flex-wrap: wrap; column-gap: 6px; padding-block: 1px; }
.headline .reading .label { font-size: inherit; }

.details { display: grid; grid-template-columns: 1fr 1fr; padding: 0 8px 10px; }
.details .reading { display: flex; flex-direction: column; padding: 6px 8px; overflow-wrap: anywhere; }
@container (min-width: 440px) {
  .details { grid-template: auto auto / repeat(3, 1fr); grid-auto-flow: column; }
}

.mark { display: flex; flex-direction: column; margin: 0 16px 12px; padding-inline-start: 10px; border-inline-start: 3px solid var(--primary-color); }
.mark.lunar_eclipse { border-color: var(--eclipse-color); }

.curve { padding: 0 16px 8px; direction: ltr; }
.plot { position: relative; height: 104px; border-radius: 8px; overflow: hidden; background: color-mix(in srgb, var(--primary-color) 14%, transparent); }
.plot > svg { display: block; width: 100%; height: 100%; }
.night { fill: rgb(10 18 48 / 17%); }
:host([dark]) .night { fill: rgb(0 0 0 / 42%); }
.path, .horizon { fill: none; vector-effect: non-scaling-stroke; }
.path { stroke: var(--primary-color); stroke-width: 2.5; }
.path.below, .horizon { stroke: var(--secondary-text-color); stroke-width: 1; opacity: 0.7; }
.path.below { stroke-dasharray: 3 3; }
.area { fill: var(--primary-color); opacity: 0.2; }
.plot > :not(svg), .hours > * { position: absolute; }
.scale { left: 6px; font-size: 11px; line-height: 1; margin-top: -12px; }
.present { top: 0; bottom: 0; border-left: 1px solid var(--primary-text-color); opacity: 0.35; }
.dot { width: 10px; height: 10px; margin: -7px; border-radius: 50%; background: #fff; border: 2px solid var(--primary-color); }
.hours { position: relative; height: 22px; }
.hours > * { top: 3px; transform: translateX(-50%); white-space: nowrap; }

.month { padding: 4px 8px 10px; border-top: 1px solid var(--divider-color); }
.pager { display: flex; align-items: center; }
.pager .value { flex: 1; padding-inline-start: 8px; font-size: var(--ha-font-size-l, 16px); }
.pager button { flex: none; padding: 8px; border-radius: 20px; color: var(--secondary-text-color); }
.pager ha-icon { display: flex; }
.pager .now { padding-inline: 12px; color: var(--primary-color); font-weight: 500; }
.days { display: grid; grid-template-columns: repeat(7, minmax(0, 1fr)); text-align: center; }
.days > .label { padding-bottom: 4px; overflow: hidden; }
.day { display: flex; flex-direction: column; align-items: center; gap: 3px; padding: 6px 0 2px; font-size: 11px; color: var(--secondary-text-color); }
.day img { width: min(30px, 72%); aspect-ratio: 1; border-radius: 50%; box-shadow: 0 0 0 1px var(--divider-color); }
.day.marked { color: var(--primary-text-color); font-weight: 700; }
.day.marked img { outline: 2px solid var(--primary-color); outline-offset: 1px; box-shadow: none; }
.day.lunar_eclipse img { outline: 3px double var(--eclipse-color); }
.day[aria-current] span { color: var(--text-primary-color); background: var(--primary-color); border-radius: 8px; padding: 0 6px; }
.day[aria-pressed="true"] { background: color-mix(in srgb, var(--primary-color) 14%, transparent); }

.compact { display: flex; align-items: center; gap: 10px; box-sizing: border-box; width: 100%; height: 100%; min-height: 54px; padding: 0 10px; border-radius: inherit; }
.compact .moon { width: 36px; }
.lines { display: flex; flex-direction: column; min-width: 0; }
.lines > * { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; color: var(--primary-text-color); letter-spacing: 0.1px; }
`;
