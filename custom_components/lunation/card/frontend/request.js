const RETRY_MS = 10_000;

/**
 * The reply to the latest websocket request of one kind.
 * @template Reply
 */
export class Request {
  /** @type {Reply | undefined} */
  reply;
  /** @type {Record<string, unknown> | undefined} The message that `reply` answers. */
  answered;
  failed = false;
  #key = "";
  #onSettled;

  /** @param {() => void} onSettled */
  constructor(onSettled) {
    this.#onSettled = onSettled;
  }

  /**
   * Asks, unless the message and revision are those asked last. The old reply stays meanwhile.
   * @param {Hass} hass
   * @param {Record<string, unknown>} message
   * @param {unknown} [revision]
   */
  async ask(hass, message, revision) {
    const key = JSON.stringify([message, revision]);
    if (key === this.#key) return;
    this.#key = key;
    try {
      const reply = await hass.callWS(message);
      if (key !== this.#key) return;
      [this.reply, this.answered, this.failed] = [/** @type {Reply} */ (reply), message, false];
    } catch {
      if (key !== this.#key) return;
      this.failed = true;
      setTimeout(() => {
        if (key === this.#key) this.#key = "";
        this.#onSettled();
      }, RETRY_MS);
    }
    this.#onSettled();
  }
}
