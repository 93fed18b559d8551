"""A vehicle that reports its position, as a tracker or by setting the home."""

from math import cos, radians, remainder, sin

from custom_components.lunation.calculator import Observer
from tests.common import at

TRACKER = "device_tracker.van"
KM_PER_DEG = 111.195


def shifted(observer, km, bearing_deg):
    """Return a position nearby."""
    latitude = observer.latitude + km * cos(radians(bearing_deg)) / KM_PER_DEG
    east_deg = km * sin(radians(bearing_deg)) / KM_PER_DEG / cos(radians(observer.latitude))
    return Observer(latitude, remainder(observer.longitude + east_deg, 360))


def track(hass, observer, entity_id=TRACKER, **attributes):
    position = {"latitude": observer.latitude, "longitude": observer.longitude}
    hass.states.async_set(entity_id, "not_home", position | attributes)


def following(observer, entity_id=TRACKER):
    position = {"latitude": observer.latitude, "longitude": observer.longitude}
    return {"follow_home": False, "follow_entity": entity_id, **position}


class Vehicle:
    """Carries the place called Lunation. `way` is "home" or "tracker"."""

    def __init__(self, sim, way):
        self.sim, self.way = sim, way

    async def start(self, when, observer, **options):
        self.observer = observer
        if self.way == "home":
            return await self.sim.start(when, observer, **options)
        self.sim.jump_to(at(when))
        await self.sim.hass.config.async_set_time_zone("UTC")
        track(self.sim.hass, observer)
        self.sim.entry = await self.sim.add_place("Lunation", following(observer), **options)
        return self.sim.entry

    async def report(self, observer):
        self.observer = observer
        if self.way == "home":
            await self.sim.hass.config.async_update(latitude=observer.latitude, longitude=observer.longitude)
        else:
            track(self.sim.hass, observer)
        await self.sim.settle()

    async def drive(self, minutes, km_per_h, bearing_deg, every_s=60):
        for _ in range(round(minutes * 60 / every_s)):
            await self.sim.run_for(seconds=every_s)
            await self.report(shifted(self.observer, km_per_h * every_s / 3600, bearing_deg))
