/** As long as Home Assistant's own cards wait. */
const [HOLD_MS, DOUBLE_TAP_MS] = [500, 250];

/** Tells a tap, a hold and a double tap apart. Loaded only where one of the last two is set. */
export class Gestures {
  #holdTimer = 0;
  #tapTimer = 0;
  /** A browser follows a hold with a click. */
  #ignoreClick = false;

  /**
   * Returns the listeners for an element.
   * @param {Actions} actions
   * @returns {Sketch["attributes"]}
   */
  listeners({ has, act }) {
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
