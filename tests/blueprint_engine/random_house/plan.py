"""A seeded house: where and when it is, its devices with their quirks, and its automations."""

from datetime import timedelta
from random import Random
from zoneinfo import ZoneInfo

from homeassistant.components.light import ColorMode

from custom_components.lunation.calculator import Observer, next_event, night_spans
from tests.common import LONDON, QUITO, SYDNEY, TROMSO, at
from tests.devices import Blind, Bulb, Plug, ten_steps, z_wave
from tests.house import made_from

MOTION, PORCH_MOTION, DOOR = (f"binary_sensor.{name}" for name in ("motion", "porch", "door"))
CLOUDS, OWNER = "sensor.clouds", "person.owner"
# With the days on which their clocks change.
PLACES = [
    (LONDON, "Europe/London", ["2025-10-25", "2026-03-28"]),
    (SYDNEY, "Australia/Sydney", ["2025-10-04", "2026-04-04"]),
    (QUITO, "America/Guayaquil", []),
    (TROMSO, "Europe/Oslo", ["2025-10-25"]),
    (Observer(78.22, 15.65), "Arctic/Longyearbyen", []),
]
ROUNDINGS = [lambda level: level] * 3 + [
    z_wave,
    ten_steps,
    lambda level: max(level, 15),
    lambda level: min(level, 70),
]


def random_bulb(chance, name):
    if chance.random() < 0.12:
        return Bulb(name, dims=False, lag_s=chance.choice([0, 6]))
    bulb = Bulb(
        name,
        lag_s=chance.choice([0, 0, 1, 6, 25, 35, 60]),
        rounds=chance.choice(ROUNDINGS),
        ramp_s=chance.choice([0, 0, 0, 2, 8]),
        mode=chance.choice([None, ColorMode.COLOR_TEMP, ColorMode.RGB]),
        fades=chance.random() < 0.5,
    )
    match chance.randrange(10):
        case 0:
            bulb.reports_last_first = True
        case 1:
            bulb.wakes_at_last = True
        case 2:
            bulb.poll_s, bulb.lag_s = 60, 0
        case 3 | 4:
            bulb.optimistic, bulb.lag_s, bulb.ramp_s = True, 0, 0
    return bulb


def random_blind(chance, name):
    blind = Blind(
        name,
        tells_motion=chance.random() < 0.5,
        lowest=chance.choice([0, 0, 3]),
        tilt_only=chance.random() < 0.2,
        travel_s=chance.choice([20, 40, 90]),
    )
    blind.optimistic = chance.random() < 0.2
    blind.reports_every_s = chance.choice([None, None, 2, 5])
    blind.echoes = chance.random() < 0.3
    return blind


def entity_of(thing):
    return f"{ {Bulb: 'light', Plug: 'switch', Blind: 'cover'}[type(thing)] }.{thing.name}"


class Plan:
    """One night, from before dusk until after dawn. In the polar night it runs from 22:00 until past noon."""

    def __init__(self, seed):
        self.chance = chance = Random(seed)
        self._choose_night()
        self.lamps = [random_bulb(chance, f"lamp{index}") for index in range(chance.randint(1, 3))]
        self.lamps += [Plug("plug", lag_s=chance.choice([0, 6]))] * self._sometimes(0.25)
        self.groups, named = {}, list(map(entity_of, self.lamps))
        if len(self.lamps) > 1 and named[1].startswith("light") and self._sometimes(0.4):
            self.groups["both"], named[:2] = named[:2], ["light.both"]
        self.lightings = [self._lighting(named)]
        if self._sometimes(0.2):
            self.lightings.append(
                self.lightings[0] | {"lights": named[:1], "dark_night": chance.randint(40, 100)}
            )
        self.tank = random_bulb(chance, "tank") if self._sometimes(0.3) else None
        self.moon_lamp = {
            "lights": ["light.tank"],
            "lowest": chance.choice([2, 1.5, 5]),
            "highest": chance.choice([40, 20.5]),
            "colour": chance.choice([None, [0, 40, 255]]),
            "transition": chance.choice([0, 5]),
        }
        self.blind = random_blind(chance, "bed") if self._sometimes(0.5) else None
        self.windows = self._windows()
        # Another automation raises the first lamp for a sensor, and may turn it off afterwards.
        self.boosts, self.boost_ends_with_off = self._sometimes(0.4), self._sometimes(0.5)
        self.notice_due = self.start + chance.randrange(60, 300) * timedelta(minutes=1)

    def _sometimes(self, share):
        return self.chance.random() < share

    def _choose_night(self):
        self.observer, self.zone, clock_changes = self.chance.choice(PLACES)
        self.sun_below = self.chance.choice([4, 4, 1, 6])
        while True:
            noon = at("2025-09-01 12:00", self.zone) + timedelta(days=self.chance.randrange(365))
            if clock_changes and self._sometimes(0.2):
                noon = at(f"{self.chance.choice(clock_changes)} 12:00", self.zone)
            nights = night_spans(noon, noon + timedelta(days=1), self.observer, -self.sun_below)
            hours = [(end - start) / timedelta(hours=1) for start, end in nights]
            self.is_polar = hours == [24]
            if self.is_polar:
                self.start, self.end = noon + timedelta(hours=13), noon + timedelta(hours=26)
                if len(night_spans(noon, self.end, self.observer, -self.sun_below)) == 1:
                    return
            elif len(hours) == 1 and 5 < hours[0] < 16:
                self.start, self.end = (
                    nights[0].start - timedelta(hours=1),
                    nights[0].end + timedelta(hours=1),
                )
                return

    def _lighting(self, lights):
        chance = self.chance
        inputs = {
            "lights": lights,
            "dark_night": chance.choice([80, 100, 55]),
            "moonlit_night": chance.choice([10, 10, 3, 0]),
            "enough_lux": chance.choice([0.1, 0.03, 0.01]),
            "clouds": CLOUDS,
            "sun_below": self.sun_below,
            "colour_temperature": chance.choice([0, 2700]),
            "transition": chance.choice([0, 0, 3, 60]),
        }
        if self._sometimes(0.4):
            inputs |= {"motion_sensors": [MOTION], "motion_minutes": chance.choice([1, 3, 10])}
        if self._sometimes(0.4):
            inputs |= {
                "quiet_from": chance.choice(["22:30:00", "23:47:00", "00:10:00"]),
                "quiet_until": chance.choice(["04:00:00", "05:33:00"]),
                "quiet_level": chance.choice([0, 20]),
            }
        return inputs | ({"only_while": OWNER} if self._sometimes(0.3) else {})

    def _windows(self):
        left = self.chance.randrange(0, 360, 30)
        window = {
            "covers": ["cover.bed"],
            "azimuth_from": left,
            "azimuth_to": (left + self.chance.choice([60, 150, 270])) % 360,
            "min_elevation": 0,
            "max_elevation": 90,
            "min_illumination": 0,
            "reopen": self._sometimes(0.6),
            "closed_position": self.chance.choice([0, 0, 30]),
            "doors": [DOOR] * self._sometimes(0.5),
        }
        beside = {
            "azimuth_from": (window["azimuth_to"] - 20) % 360,
            "azimuth_to": (window["azimuth_to"] + 50) % 360,
        }
        return [window, window | beside | {"doors": []}][: 1 + self._sometimes(0.3)] if self.blind else []

    def _notice(self):
        kinds = ["new_moon", "full_moon"]
        event = min((next_event(kind, self.end) for kind in kinds), key=lambda each: each.time)
        late_s = self.chance.randrange(3600)
        clock = self.notice_due.astimezone(ZoneInfo(self.zone))
        # Due somewhat later, and brought forward by the time of day.
        offset_s = round((self.notice_due - event.time).total_seconds()) + late_s
        inputs = {"kinds": [event.kind.value], "offset": offset_s}
        self.notice_due -= timedelta(hours=clock.fold)
        notify = [{"action": "notify.phone", "data": {"message": "{{ message }}"}}]
        return inputs | {"time_of_day": f"{clock:%H:%M:%S}", "notify": notify}

    def automations(self):
        made = [
            *(made_from("night_lighting", **inputs) for inputs in self.lightings),
            *(made_from("close_cover", **inputs) for inputs in self.windows),
            *[made_from("moon_lamp", **self.moon_lamp)] * bool(self.tank),
            made_from("notice", **self._notice()),
        ]
        target = {"entity_id": entity_of(self.lamps[0])}
        for state in ("on", "off")[: self.boosts * (1 + self.boost_ends_with_off)]:
            trigger = {"trigger": "state", "entity_id": PORCH_MOTION, "to": state, "not_from": "unavailable"}
            data = {"brightness_pct": 100} if state == "on" else {}
            made.append(
                {
                    "triggers": trigger,
                    "actions": {"action": f"light.turn_{state}", "target": target, "data": data},
                }
            )
        return [each | {"id": f"a{index}", "alias": f"a{index}"} for index, each in enumerate(made)]
