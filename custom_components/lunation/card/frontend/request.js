const RETRY_MS = 10_000;
let failedImports = 0;

/** Imports a module that not every dashboard needs. @param {string} name */
export const importOnDemand = (name) =>
  // A browser remembers a failed import, so the next try has another query.
  import(`./${name}?${failedImports}`).catch((error) => {
    failedImports++;
    throw error;
  });

/**
 * The reply to the latest request of one kind. Only one is under way at a time, so
 * however fast the question changes, the server has no queue to work off.
 * @template Reply
 */
export class Request {
  /** @type {Reply | undefined} */
  reply;
  /** @type {Record<string, any> | undefined} The message that `reply` answers. */
  answered;
  failed = false;
  #wanted = "";
  #settled = "";
  #busy = false;
  #onSettled;

  /** @param {() => void} onSettled Must ask again, for what is wanted by then. */
  constructor(onSettled) {
    this.#onSettled = onSettled;
  }

  /**
   * Asks, unless that has been answered. The old reply stays meanwhile, and a stale one is dropped.
   * @param {Hass} hass
   * @param {Record<string, unknown>} message
   * @param {unknown} [key] What the reply depends on, if not just the message.
   */
  ask(hass, message, key = message) {
    this.run(() => hass.callWS(message), message, key);
  }

  /** @type {(job: () => Promise<Reply>, message?: object, key?: unknown) => Promise<void>} */
  async run(job, message = {}, key = message) {
    const asked = JSON.stringify(key);
    this.#wanted = asked;
    if (this.#busy || asked === this.#settled) return;
    this.#busy = true;
    /** @type {Reply | undefined} */
    const reply = await job().catch(() => undefined);
    this.#busy = false;
    if (asked === this.#wanted) {
      [this.#settled, this.failed] = [asked, !reply];
      if (reply) [this.reply, this.answered] = [reply, message];
      else setTimeout(() => this.#retry(), RETRY_MS);
    }
    this.#onSettled();
  }

  #retry() {
    if (!this.failed) return;
    this.#settled = "";
    this.#onSettled();
  }
}
