// The parts of Home Assistant's frontend that the card uses, and the replies of websocket.py.

interface EntityState {
  entity_id: string;
  state: string;
  attributes: { entity_picture?: string; unit_of_measurement?: string };
}

interface Hass {
  themes: { darkMode: boolean };
  config: { time_zone: string };
  locale: { language: string; time_format: string; time_zone: string; first_weekday: string };
  states: Record<string, EntityState | undefined>;
  entities: Record<
    string,
    { entity_id: string; device_id?: string; platform: string; translation_key?: string }
  >;
  devices: Record<
    string,
    { name: string; name_by_user: string | null; disabled_by: string | null } | undefined
  >;
  callWS<Reply>(message: object): Promise<Reply>;
  formatEntityState(entity: EntityState, state?: string): string;
}

interface CardConfig {
  type?: string;
  device_id?: string;
  layout?: string;
  parts?: string[];
}

type Translate = (key: string) => string;
type Entities = Record<string, EntityState | undefined>;

interface Mark {
  kind: string;
  time: string;
  summary: string;
  description: string | null;
}

interface Day {
  start: string;
  end: string;
  picture: string;
  values: Record<string, string | number | null>;
  marks: Mark[];
  passes: { kind: string; time: string }[];
  elevations: number[];
  night: [number, number][];
  dark: [number, number][];
}

interface Month {
  days: { date: string; phase: string; picture: string; marks: Mark[] }[];
}

/** What the parts of the card draw from. `picked` is unset while the card shows the present. */
interface View {
  hass: Hass;
  text: Translate;
  format: import("./format.js").Format;
  placeName: string;
  entities: Entities;
  day?: Day;
  picked?: string;
  showHistory(entity: EntityState): void;
}

interface Window {
  customCards?: object[];
}
