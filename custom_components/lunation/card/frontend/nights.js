const MINUTE_MS = 60_000;

/** Keeps track of which night is the present one. Loaded only for `curve_span: night`. */
export class Nights {
  /** The date on which the present night began. */
  evening = "";
  #askedAt = 0;

  /**
   * Asks for the picked night, or for the present one; that again only once it is over.
   * @param {View} view
   * @param {import("./request.js").Request<Day>} request
   * @param {string | undefined} date
   * @param {object} viewpoint
   */
  ask({ ask }, request, date, viewpoint) {
    if (date) return ask(request, "night", { date, ...viewpoint });
    const now = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
    const { until, evening = "" } = request.reply ?? {};
    // Only the present night has an `until`. The clock can also be set back.
    if (until) this.evening = evening;
    if (!until || now >= Date.parse(until) || now < this.#askedAt) this.#askedAt = now;
    return ask(request, "night", { time: new Date(this.#askedAt).toISOString(), ...viewpoint });
  }
}
