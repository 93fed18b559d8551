"""What the owner expects to see, from the manual and the calculator. It uses nothing of the engine."""

from collections import deque
from datetime import timedelta
from zoneinfo import ZoneInfo

from homeassistant.util import dt as dt_util

from custom_components.lunation.calculator import events, moon_at, moonlight_spans, sky_at

from .plan import CLOUDS, DOOR, MOTION, OWNER, entity_of

GRACE = timedelta(minutes=15)
# Blueprints act on the clock's five minutes.
STEP = timedelta(minutes=5)
MIN_FOUR_TRIES_S = (1 + 2 + 5) * 60


class Owner:
    """Keeps track of what is wanted and what people chose, and notes all that looks wrong."""

    def __init__(self, plan, home):
        self.plan, self.home, self.faults = plan, home, []
        # The levels that people chose for lamps, and the latest thing that happened to each.
        self.choices, self.upset_at = {}, {}
        self.motion_until = self.blind_moved_at = None
        self._tank_has_programme = False
        self._recent, self._period, self._blind_commands = deque(), {}, 0
        reach = plan.start - timedelta(days=1), plan.end + timedelta(hours=1)
        self._moonrises = [each.time for each in events(*reach, plan.observer, ["moonrise"])]
        limits = ("azimuth_from", "azimuth_to", "min_elevation", "max_elevation")
        self.moon_in_window = [
            span
            for window in plan.windows
            for span in moonlight_spans(
                *reach, plan.observer, **{key: window[key] for key in limits}, after_dark=True
            )
        ]

    def complain(self, thing, what):
        self.faults.append(f"{dt_util.utcnow():%d %H:%M:%S} {thing.name} {what}; {thing.commands[-4:]}")

    def is_night(self, when):
        return sky_at(when, self.plan.observer).sun_elevation < -self.plan.sun_below

    def _is_home(self):
        return "only_while" not in self.plan.lightings[0] or self.home.devices[OWNER] != "not_home"

    def _lighting_levels(self, inputs, now, by_sky):
        """Return the levels that may be wanted: two, where a light may still be off for the moonlight."""
        sky, clouds = sky_at(now, self.plan.observer), self.home.devices[CLOUDS]
        if not (self.is_night(now) and self._is_home()):
            return {0}
        lux = sky.moonlight_lux * (1 - 0.75 * (1 if clouds == "unavailable" else clouds / 100) ** 3.4)
        share, dark, moonlit = lux / inputs["enough_lux"], inputs["dark_night"], inputs["moonlit_night"]
        levels = {0 if share >= 1 and not moonlit else max(round(dark + (moonlit - dark) * min(share, 1)), 1)}
        levels |= {0} if share >= 0.75 and not moonlit else set()
        if "quiet_from" in inputs:
            clock = f"{now.astimezone(ZoneInfo(self.plan.zone)):%H:%M:%S}"
            start, end = inputs["quiet_from"], inputs["quiet_until"]
            if start <= clock < end if start < end else not end <= clock < start:
                levels = {min(level, inputs["quiet_level"]) for level in levels}
        return {100} if self.has_motion(now) and not by_sky else levels

    def has_motion(self, now):
        is_on = self.home.devices[MOTION] == "on" or (self.motion_until and now < self.motion_until)
        return "motion_sensors" in self.plan.lightings[0] and is_on

    def wanted(self, lamp, now, by_sky=False):
        plan = self.plan
        if lamp is plan.tank:
            sky, inputs = sky_at(now, plan.observer), plan.moon_lamp
            share = min(max(sky.elevation / 10, 0), 1) * moon_at(now).illumination
            return {
                0
                if sky.sun_elevation > 0
                else inputs["lowest"] + (inputs["highest"] - inputs["lowest"]) * share
            }
        first, *others = (
            self._lighting_levels(inputs, now, by_sky)
            for inputs in plan.lightings
            if entity_of(lamp)
            in [each for name in inputs["lights"] for each in plan.groups.get(name[6:], [name])]
        )
        return {max(one, other) for one in first for other in (others[0] if others else [0])}

    def period(self, lamp, now):
        """Return something that changes when a person's choice for a lamp ends."""
        if lamp is self.plan.tank:
            is_day = sky_at(now, self.plan.observer).sun_elevation > 0
            noons = (now.astimezone(ZoneInfo(self.plan.zone)) - timedelta(hours=12)).date()
            return sum(each <= now for each in self._moonrises), is_day, noons
        noons = (now.astimezone(ZoneInfo(self.plan.zone)) - timedelta(hours=12)).date()
        if not self._is_home():
            is_past_dawn = not self.is_night(now) and self.plan.end - now < now - self.plan.start
            return "away", is_past_dawn, self.plan.is_polar and noons
        return self.is_night(now), self.plan.is_polar and noons

    def is_morning(self, now):
        """Return whether it is late enough in the night for a day programme to begin."""
        hours = 6 if 6 <= now.astimezone(ZoneInfo(self.plan.zone)).hour < 12 else 1
        ahead = (now + 3 * STEP * quarter for quarter in range(1, 4 * hours + 1))
        return any(sky_at(when, self.plan.observer).sun_elevation > 0 for when in ahead)

    def choose(self, lamp, level):
        """Note a person's choice. None hands the lamp back."""
        self.choices.pop(lamp, None)
        if lamp is self.plan.tank and self._tank_has_programme and not level:
            self._tank_has_programme, level = False, None
        elif lamp is self.plan.tank and level and level > self.plan.moon_lamp["highest"]:
            self._tank_has_programme |= self.is_morning(dt_util.utcnow())
        if level is not None:
            self.choices[lamp] = level

    def note_wanted(self):
        now = dt_util.utcnow()
        lamps = [*self.plan.lamps, *filter(None, [self.plan.tank])]
        for lamp in lamps:
            if (period := self.period(lamp, now)) != self._period.setdefault(lamp, period):
                self._period[lamp] = period
                goes_on = lamp is self.plan.tank and self._tank_has_programme
                if not goes_on and self.choices.pop(lamp, None) is not None:
                    self.upset_at[lamp] = now
        step = now - timedelta(seconds=now.timestamp() % STEP.total_seconds())
        self._recent.append(
            (
                now,
                {
                    lamp: self.wanted(lamp, now) | self.wanted(lamp, step, by_sky=not self.has_motion(now))
                    for lamp in lamps
                },
            )
        )
        while self._recent[0][0] < now - 2.5 * STEP:
            self._recent.popleft()

    def _is_settled(self, thing, now):
        troubled_for_s = now.timestamp() - max(
            thing.troubled_s, self.upset_at.get(thing, now - GRACE).timestamp()
        )
        return thing.reachable and not thing.raises and troubled_for_s >= GRACE.total_seconds()

    def look(self):
        self.note_wanted()
        now = dt_util.utcnow()
        for lamp in self._recent[-1][1]:
            if self._is_settled(lamp, now) and now > self.plan.start + GRACE:
                self._look_at_lamp(lamp, now)
        if self.plan.blind:
            self._look_at_blind(self.plan.blind, now)

    def _look_at_lamp(self, lamp, now):
        levels = {level for _, wanted in self._recent for level in wanted[lamp]}
        if (chosen := self.choices.get(lamp)) is not None:
            levels = (
                {chosen, 100}
                if chosen and 100 in levels and "motion_sensors" in self.plan.lightings[0]
                else {chosen}
            )
        if lamp.wakes_at_last and lamp.commands and now.timestamp() < lamp.command_times_s[-1] + 150:
            # It takes a second command.
            return
        lit = [lamp.rounds(level + error) for level in levels if level for error in (-0.7, 0.7)]
        # A step that is within its precision is sent once, and two lost commands look like a limit.
        slack = 10.6 if lamp.lost_in_a_row > (lamp.rounds(44) == 44 or lamp.rounds(44) % 1 > 0) else 1.1
        if lamp.level:
            is_right = lit and (not lamp.dims or min(lit) - slack <= lamp.level <= max(lit) + slack)
        else:
            is_right = 0 in levels
        if not is_right:
            self.complain(lamp, f"is at {lamp.level}, and should be at {sorted(levels)} (chosen: {chosen})")

    def _in_window(self, now, margin):
        return any(start - margin <= now <= end + margin for start, end in self.moon_in_window)

    def _look_at_blind(self, blind, now):
        window, moved_at = self.plan.windows[0], self.blind_moved_at
        closed = max(window["closed_position"], blind.lowest)
        # The Moon's next coming to a window ends what a person did.
        is_held = moved_at and not any(moved_at < start < now + 2 * STEP for start, _ in self.moon_in_window)
        new_commands, self._blind_commands = blind.levels[self._blind_commands :], len(blind.commands)
        times_s = blind.command_times_s[len(blind.commands) - len(new_commands) :]
        if is_held and any(each > moved_at.timestamp() for each in times_s):
            self.complain(blind, "was moved after a person had moved it")
        if (
            not self._is_settled(blind, now)
            or moved_at
            or (window["doors"] and self.home.devices[DOOR] != "off")
        ):
            return
        if self._in_window(now, -STEP) and blind.position > closed:
            self.complain(blind, f"is at {blind.position} with the Moon in the window")
        if window["reopen"] and not self._in_window(now, 5 * STEP) and blind.position < 100:
            self.complain(blind, f"is at {blind.position} with the Moon gone")

    def count_commands(self, thing, upsets_s):
        """Four like commands in a row, with nothing new between, may only follow lost ones, and slowly."""
        levels, times_s = thing.levels, thing.command_times_s
        for first in range(len(levels) - 3):
            start_s, end_s = times_s[first], times_s[first + 3]
            if len(set(levels[first : first + 4])) > 1 or any(
                start_s - 1 <= each <= end_s + 1 for each in upsets_s
            ):
                continue
            was_lost = any(start_s <= each <= end_s for each in thing.lost_times_s)
            # One that already stood at its limit, far from the level, cannot be told from a deaf one.
            rounds = getattr(thing, "rounds", None)
            if rounds and first and abs(rounds(levels[first]) - levels[first]) > 10:
                was_lost |= rounds(levels[first - 1]) == rounds(levels[first])
            # One that at last obeys, and stops short, is asked once more without delay.
            is_hurried = end_s - start_s < MIN_FOUR_TRIES_S and times_s[first + 2] in thing.lost_times_s
            if is_hurried or not was_lost:
                self.complain(thing, f"was pestered from {thing.commands[first]}")
