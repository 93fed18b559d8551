"""Lamps, plugs and blinds that behave as real ones do: late, coarse, deaf at times, and out of reach.

They are entities of Home Assistant's own light, switch and cover integrations, so contexts expire,
groups average and unsupported actions are refused as in a real house.
"""

import time
from functools import partial
from math import inf

from homeassistant.components.cover import CoverEntity, CoverEntityFeature
from homeassistant.components.light import ColorMode, LightEntity, LightEntityFeature
from homeassistant.components.switch import SwitchEntity
from homeassistant.core import HassJob, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util


def z_wave(level):
    return max(1, round(level * 0.99)) / 0.99


def ten_steps(level):
    return max(10, round(level / 10) * 10)


class Device:
    """The thing on the wall, which outlasts Home Assistant."""

    def __init__(self, name):
        self.name, self.entity, self.reachable = name, None, True
        self.commands, self.command_times_s, self.lost_times_s = [], [], []
        # How many commands are lost on the way, and whether they raise an error.
        self.loses, self.raises = 0, False
        self.lost_in_a_row, self.troubled_s = 0, -inf

    def later(self, seconds, action):
        if not seconds:
            action()
        elif self.entity:
            async_call_later(
                self.entity.hass, seconds, HassJob(callback(lambda _: action()), cancel_on_shutdown=True)
            )

    def hears(self, level):
        """Note a command, and return whether it arrives."""
        self.commands.append((f"{dt_util.utcnow():%d %H:%M:%S}", level))
        self.command_times_s.append(time.time())
        if not (self.raises or self.loses):
            self.lost_in_a_row = 0
            return True
        self.lost_in_a_row, self.troubled_s = self.lost_in_a_row + 1, time.time()
        self.lost_times_s.append(time.time())
        if self.raises:
            raise HomeAssistantError("No answer from the device")
        self.loses -= 1
        return False

    @property
    def levels(self):
        return [level for _, level in self.commands]


class Bulb(Device):
    """`level` is the light that it really gives, in per cent."""

    def __init__(
        self,
        name,
        *,
        lag_s=0,
        rounds=lambda level: level,
        ramp_s=0,
        dims=True,
        optimistic=False,
        mode=None,
        fades=True,
    ):
        super().__init__(name)
        self.lag_s, self.rounds, self.ramp_s = lag_s, rounds, ramp_s
        self.dims, self.optimistic, self.fades = dims, optimistic, fades
        self.mode = mode or (ColorMode.BRIGHTNESS if dims else ColorMode.ONOFF)
        self.level, self.last, self.data = 0, 100, {}
        # Whether a bulb that is off reports its last level first, or even stays at it.
        self.reports_last_first = self.wakes_at_last = False
        self.poll_s = None
        # A ramp ends when the next move begins, and a loss of power loses the reports that were on their way.
        self._cut_short_s, self._power_cuts = [inf], 0

    def report(self, level):
        if entity := self.entity:
            entity._attr_available, entity._attr_is_on = self.reachable, level > 0
            entity._attr_brightness = round(level * 2.55) if level and self.dims else None
            entity.async_write_ha_state()

    def _report_later(self, after_s, level):
        due_s, cut_short_s, power_cuts = time.time() + after_s, self._cut_short_s, self._power_cuts

        def report():
            if power_cuts == self._power_cuts and (not after_s or due_s < cut_short_s[0] - 0.01):
                self.report(level)

        self.later(self.lag_s + after_s, report)

    def move(self, level, ramp_s=None):
        """Go to a level, whoever asked."""
        before, last = self.level, self.last
        self.level = level = self.rounds(level) if level else 0
        self.last = level or last
        self._cut_short_s[0], self._cut_short_s = time.time(), [inf]
        if self.poll_s:
            return
        if level and not before and self.reports_last_first:
            self._report_later(0, last)
            self._report_later(2, level)
        elif ramp_s := ramp_s or self.ramp_s:
            for part in (0.25, 0.5, 0.75, 1):
                self._report_later(ramp_s * part, before + (level - before) * part)
        else:
            self._report_later(0, level)

    def command(self, level, **data):
        self.data = data
        if self.hears(level):
            woken = self.last if level and not self.level and self.wakes_at_last else level
            self.move(woken, data.get("transition"))
        elif self.optimistic:
            self.report(level)
            self.later(10, lambda: self.report(self.level))

    def poll(self):
        self.report(self.level)
        self.later(self.poll_s, self.poll)

    def drop_out(self):
        self.reachable, self._power_cuts = False, self._power_cuts + 1
        self.report(self.level)

    def come_back(self, level=None):
        self.reachable, self.level = True, self.level if level is None else level
        self.troubled_s = time.time()
        self.report(self.level)


class Plug(Bulb):
    def __init__(self, name, **traits):
        super().__init__(name, dims=False, **traits)


class _Powered:
    _attr_should_poll = False

    def __init__(self, bulb):
        self.bulb, bulb.entity = bulb, self
        self._attr_name = self._attr_unique_id = bulb.name
        self._attr_available, self._attr_is_on = bulb.reachable, bulb.level > 0

    async def async_added_to_hass(self):
        if self.bulb.poll_s:
            self.bulb.later(self.bulb.poll_s - 15, self.bulb.poll)

    async def async_turn_on(self, **data):
        self.bulb.command(
            round(data["brightness"] / 2.55) if "brightness" in data else self.bulb.last, **data
        )

    async def async_turn_off(self, **data):
        self.bulb.command(0, **data)


class PlugEntity(_Powered, SwitchEntity):
    pass


class BulbEntity(_Powered, LightEntity):
    _attr_min_color_temp_kelvin, _attr_max_color_temp_kelvin = 2000, 6500

    def __init__(self, bulb):
        super().__init__(bulb)
        self._attr_supported_features = LightEntityFeature(LightEntityFeature.TRANSITION * bulb.fades)
        self._attr_color_mode, self._attr_supported_color_modes = bulb.mode, {bulb.mode}
        self._attr_brightness = round(bulb.level * 2.55) or None


class Blind(Device):
    """`position` is 100 when open. A move takes 40 s, and the next one cuts it short."""

    def __init__(self, name, *, tells_motion=True, lowest=0, tilt_only=False, travel_s=40, features=None):
        super().__init__(name)
        self.tells_motion, self.lowest, self.tilt_only, self.travel_s = (
            tells_motion,
            lowest,
            tilt_only,
            travel_s,
        )
        self.features = CoverEntityFeature((240 if tilt_only else 15) if features is None else features)
        # Whether it reports a target that it never got; and one that it did, before the real positions.
        self.optimistic = self.echoes = False
        self.reports_every_s = None
        self._start, self._end, self._arrival_s = 100, 100, -inf

    @property
    def position(self):
        left = max(self._arrival_s - time.time(), 0) / self.travel_s
        return round(self._end + (self._start - self._end) * left)

    def report(self, position=None):
        if (entity := self.entity) is None:
            return
        is_moving = self._arrival_s > time.time() + 0.01
        if position is None:
            position = self._start if is_moving else self._end
        going = (self._end - self._start) * (is_moving and self.tells_motion)
        entity._attr_available, entity._attr_is_closed = self.reachable, position == 0
        entity._attr_is_opening, entity._attr_is_closing = going > 0, going < 0
        setattr(entity, f"_attr_current_cover_{'tilt_' * self.tilt_only}position", position)
        if entity.hass:
            entity.async_write_ha_state()

    def report_on_arrival(self):
        def arrive(arrival_s):
            if arrival_s == self._arrival_s:
                self.report()

        self.later(max(self._arrival_s - time.time(), 0), partial(arrive, self._arrival_s))

    def move(self, position):
        self._start, self._end = self.position, max(position, self.lowest)
        self._arrival_s = time.time() + self.travel_s
        if self.tells_motion:
            self.report()
        self.report_on_arrival()
        if self.reports_every_s:
            self.later(self.reports_every_s, partial(self._report_progress, self._arrival_s))

    def _report_progress(self, arrival_s):
        if time.time() < arrival_s == self._arrival_s:
            self.report(self.position)
            self.later(self.reports_every_s, partial(self._report_progress, arrival_s))

    def command(self, position):
        if self.hears(position):
            self.move(position)
            if self.echoes:
                self.report(position)
        elif self.optimistic:
            self.report(position)
            self.later(10, self.report)

    def drop_out(self):
        self.reachable = False
        self.report()

    def come_back(self):
        self.reachable, self.troubled_s = True, time.time()
        self.report()


class BlindEntity(CoverEntity):
    _attr_should_poll = False

    def __init__(self, blind):
        self.blind, blind.entity = blind, self
        self._attr_name = self._attr_unique_id = blind.name
        self._attr_supported_features = blind.features
        blind.report()

    async def async_added_to_hass(self):
        if self.blind.position != self.blind._end:
            self.blind.report_on_arrival()

    async def async_close_cover(self, **_):
        self.blind.command(0)

    async def async_open_cover(self, **_):
        self.blind.command(100)

    async def async_set_cover_position(self, position, **_):
        self.blind.command(position)

    async def async_set_cover_tilt_position(self, tilt_position, **_):
        self.blind.command(tilt_position)

    async_close_cover_tilt, async_open_cover_tilt = async_close_cover, async_open_cover
