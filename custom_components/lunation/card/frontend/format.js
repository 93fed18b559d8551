const WEEKDAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];
const DAY_MS = 86_400_000;

/**
 * Moves a YYYY-MM-DD date by whole days.
 * @param {string} date
 * @param {number} days
 */
export const addDays = (date, days) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

/** Dates and times as the user's profile asks for them. */
export class Format {
  /** @type {Map<string, Intl.DateTimeFormat>} Making a formatter costs far more than using one. */
  #formatters = new Map();
  #locale;
  #hourCycle;

  /**
   * @param {Hass} hass
   * @param {string | null} ownZone The place's time zone, which goes before the profile's.
   */
  constructor({ locale, config }, ownZone) {
    this.#locale = locale;
    this.ownZone = ownZone;
    const browserZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
    const usersZone = (locale.time_zone === "local" && browserZone) || config.time_zone;
    this.zone = usersZone;
    /** Set where the card's clock is not the user's. */
    this.zoneName = "";
    if (ownZone && ownZone !== usersZone) {
      try {
        const parts = new Intl.DateTimeFormat(locale.language, { timeZone: ownZone, timeZoneName: "short" });
        this.zoneName = parts.formatToParts().find(({ type }) => type === "timeZoneName")?.value ?? "";
        this.zone = ownZone;
      } catch {
        // An old browser does not know every zone.
      }
    }
    const habit = new Intl.DateTimeFormat(locale.time_format === "system" ? undefined : locale.language, {
      hour: "numeric",
    });
    const twelve =
      locale.time_format === "12" || (locale.time_format !== "24" && habit.resolvedOptions().hour12);
    this.#hourCycle = /** @type {"h12" | "h23"} */ (twelve ? "h12" : "h23");
  }

  /**
   * @param {string | number} time
   * @param {Intl.DateTimeFormatOptions} options
   * @param {string} language
   */
  #write(time, options, language = this.#locale.language) {
    const key = JSON.stringify([options, language]);
    const shared = { timeZone: this.zone, hourCycle: this.#hourCycle, calendar: "gregory" };
    const formatter =
      this.#formatters.get(key) ?? new Intl.DateTimeFormat(language, { ...shared, ...options });
    this.#formatters.set(key, formatter);
    return formatter.format(new Date(time));
  }

  /** The YYYY-MM-DD date of an instant. @param {string | number} time */
  dateOf(time) {
    const [month, day, year] = this.#write(
      time,
      { year: "numeric", month: "2-digit", day: "2-digit" },
      "en-US",
    ).split("/");
    return `${year}-${month}-${day}`;
  }

  /** The hour of an instant, 0 to 23. @param {number} time */
  hourOf(time) {
    return Number(this.#write(time, { hour: "numeric", hourCycle: "h23" }, "en-US"));
  }

  /**
   * The clock time.
   * @param {string | number} time
   * @param {Intl.DateTimeFormatOptions} [day] What to show of the date.
   */
  clock(time, day) {
    return this.#write(time, {
      ...day,
      hour: this.#hourCycle === "h12" ? "numeric" : "2-digit",
      minute: "2-digit",
    });
  }

  /** A whole hour. @param {number} time */
  hour(time) {
    return this.#hourCycle === "h12" ? this.#write(time, { hour: "numeric" }) : this.clock(time);
  }

  /** A small whole number, in the digits that the language's dates use. @param {number} value */
  number(value) {
    return Math.round(value).toLocaleString(this.#locale.language);
  }

  /** @param {number} angle */
  degrees(angle) {
    return `${this.number(Math.round(angle) % 360)}°`;
  }

  /**
   * "In 4 days", by the language's own plural rules.
   * @param {number} days
   * @param {boolean} named Whether "today" and "tomorrow" may be used.
   */
  inDays(days, named) {
    const numeric = named ? "auto" : "always";
    return new Intl.RelativeTimeFormat(this.#locale.language, { numeric }).format(days, "day");
  }

  /**
   * Writes a YYYY-MM-DD date, which has no time zone.
   * @param {string} date
   * @param {Intl.DateTimeFormatOptions} options
   */
  date(date, options) {
    return this.#write(date, { ...options, timeZone: "UTC" });
  }

  /** The day that weeks start on: 0 is Sunday. */
  get firstWeekday() {
    if (WEEKDAYS.includes(this.#locale.first_weekday)) return WEEKDAYS.indexOf(this.#locale.first_weekday);
    const locale = /** @type {any} */ (new Intl.Locale(this.#locale.language));
    return ((locale.getWeekInfo?.() ?? locale.weekInfo)?.firstDay ?? 1) % 7;
  }
}
