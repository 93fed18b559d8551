import { announce } from "./dom.js";

/**
 * Has the dashboard carry out the action that is set for a gesture.
 * @param {HTMLElement} host
 * @param {Config} settings
 * @param {string | undefined} entity What `more-info` shows unless it names another.
 * @returns {Actions}
 */
export function actionsOf(host, { tap_action, hold_action, double_tap_action }, entity) {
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
  return { has, act: (action) => has(action) && announce(host, "hass-action", { config, action }) };
}
