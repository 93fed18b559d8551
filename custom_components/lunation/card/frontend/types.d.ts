// The parts of Home Assistant's frontend that the card uses, and the replies of websocket.py.

interface EntityState {
  entity_id: string;
  state: string;
  last_changed: string;
  attributes: { unit_of_measurement?: string };
}

interface RegistryEntry {
  entity_id: string;
  device_id?: string;
  platform: string;
  translation_key?: string;
}

interface Hass {
  config: { time_zone: string; state: string };
  locale: { language: string; time_format: string; time_zone: string; first_weekday: string };
  states: Record<string, EntityState | undefined>;
  entities: Record<string, RegistryEntry>;
  devices: Record<
    string,
    { name: string; name_by_user: string | null; disabled_by: string | null } | undefined
  >;
  callWS<Reply>(message: object): Promise<Reply>;
  localize(key: string): string;
  formatEntityState(entity: EntityState, state?: string): string;
}

// biome-ignore lint/suspicious/noExplicitAny: it is whatever was typed in YAML
type Config = Record<string, any>;
/** `parts` are those of the full card that a setting matters to. */
type Settings = Record<string, { choices?: string[]; usual: string | string[]; parts?: string[] }>;

interface Sketch {
  tag: string;
  attributes: Record<string, string | number | false | undefined | ((event: never) => void)>;
  children: Child[];
}
type Child = Sketch | string | false | null | undefined;

type Translate = (key: string, values?: Record<string, string>) => string;
type Entities = Record<string, EntityState | undefined>;

interface Mark {
  kind: string;
  time: string;
  summary: string;
  description: string | null;
  visible_start: string | null;
  visible_end: string;
}

interface Moment {
  time: string;
  face: string;
  days_to_full_moon: number | null;
  values: Record<string, string | number | null>;
}

/** A day, or a night from noon to noon. */
interface Day {
  /** The date on which a night begins. */
  evening?: string;
  /** When the present night is over. */
  until?: string;
  start: string;
  end: string;
  highlight: string;
  marks: Mark[];
  passes: { kind: string; time: string; azimuth: number }[];
  starts_up: boolean;
  elevations: number[];
  sun_elevations: number[];
  skyline: number[] | null;
  moonlit: [number, number][];
}

interface Month {
  days: { date: string; phase: string; picture: string; marks: Mark[] }[];
}

/** What is set for the gestures `tap`, `hold` and `double_tap`. */
interface Actions {
  has(gesture: string): boolean;
  act(gesture: string): void;
}

/** What the parts draw from. */
interface View {
  hass: Hass;
  format: import("./format.js").Format;
  placeName: string;
  entries: RegistryEntry[];
  entities: Entities;
  widthPx: number;
  /** Asks about the place, and returns the latest reply. */
  ask<Reply>(
    request: import("./request.js").Request<Reply>,
    name: string,
    fields: object,
    key?: unknown,
  ): Reply | undefined;
  /** Asks for an instant, by default the present, and sets `moment` and `live`. `keys` are further sensors. */
  look(time?: number, keys?: string[]): void;
  moment?: Moment;
  live?: boolean;
  /** The picture of `moment`. It is asked for only here, so none is drawn that is not shown. */
  moon(widthPx: number): Sketch;
  /** The listeners for the tap, hold and double-tap actions, if any does something. */
  gestures?: Sketch["attributes"];
  /** Loads what only some settings need, and returns it once it is there. */
  loadPart<Part>(request: import("./request.js").Request<Part>, job: () => Promise<Part>): Part | undefined;
  /** The small layouts, once they have loaded. */
  small(): typeof import("./small.js") | undefined;
  complain(write: () => string): Child;
  showHistory(entity: EntityState): void;
}

interface Window {
  customCards?: object[];
  customBadges?: object[];
}
