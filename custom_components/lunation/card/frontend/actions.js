import { announce } from "./dom.js";

/** As long as Home Assistant's own cards wait. */
const [HOLD_MS, DOUBLE_TAP_MS] = [500, 250];

/** Tells a tap, a hold and a double tap apart, and has the dashboard carry out the action set for each. */
export class Gestures {
  #host;
  #holdTimer = 0;
  #tapTimer = 0;
  /** A browser follows a hold with a click. */
  #ignoreClick = false;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.#host = host;
  }

  /**
   * Returns the listeners for an element, or nothing if no gesture does anything.
   * @param {Config} config
   * @param {string | undefined} entity What `more-info` shows unless it names another.
   * @returns {Sketch["attributes"] | undefined}
   */
  listeners({ tap_action, hold_action, double_tap_action }, entity) {
    /** @type {Config} */
    const config = {
      entity,
      tap_action: tap_action ?? { action: "more-info" },
      hold_action,
      double_tap_action,
    };
    const has = (/** @type {string} */ gesture) => {
      const { action = "none", entity: named } = config[`${gesture}_action`] ?? {};
      return action === "more-info" ? !!(named || entity) : action !== "none";
    };
    if (!["tap", "hold", "double_tap"].some(has)) return undefined;

    const act = (/** @type {string} */ action) => {
      if (has(action)) announce(this.#host, "hass-action", { config, action });
    };
    const release = (/** @type {any} */ { currentTarget }) => {
      window.clearTimeout(this.#holdTimer);
      const held = currentTarget.hasAttribute("data-held");
      currentTarget.removeAttribute("data-held");
      return held;
    };
    return {
      onpointerdown: (/** @type {any} */ event) => {
        release(event);
        this.#ignoreClick = false;
        const { button, currentTarget } = event;
        if (button || !has("hold")) return;
        this.#holdTimer = window.setTimeout(() => currentTarget.setAttribute("data-held", ""), HOLD_MS);
      },
      // On release, since only then may a page open a window.
      onpointerup: (/** @type {Event} */ event) => {
        this.#ignoreClick = release(event);
        if (this.#ignoreClick) act("hold");
      },
      onpointerleave: release,
      onpointercancel: release,
      // That click would land on a dialog that the hold has just opened.
      ontouchend: (/** @type {Event} */ event) => {
        if (this.#ignoreClick && event.cancelable) event.preventDefault();
      },
      oncontextmenu: (/** @type {Event} */ event) => {
        if (has("hold")) event.preventDefault();
      },
      onkeydown: () => {
        this.#ignoreClick = false;
      },
      onclick: () => {
        if (this.#ignoreClick) this.#ignoreClick = false;
        else if (has("double_tap")) this.#countTap(act);
        else act("tap");
      },
    };
  }

  /** @param {(gesture: string) => void} act */
  #countTap(act) {
    const settle = (/** @type {string} */ gesture) => {
      window.clearTimeout(this.#tapTimer);
      this.#tapTimer = 0;
      act(gesture);
    };
    if (this.#tapTimer) settle("double_tap");
    else this.#tapTimer = window.setTimeout(() => settle("tap"), DOUBLE_TAP_MS);
  }
}
