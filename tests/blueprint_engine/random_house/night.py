"""One night in a seeded house. Something happens in each half hour, and the owner looks every few minutes."""

from collections import defaultdict
from datetime import timedelta

from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util

from .owner import GRACE, STEP, Owner
from .plan import CLOUDS, DOOR, MOTION, OWNER, PORCH_MOTION, entity_of

SLOT = timedelta(minutes=30)


class Night:
    def __init__(self, plan, home):
        self.plan, self.home, self.chance = plan, home, plan.chance
        self.owner, self.upsets, self.story = Owner(plan, home), defaultdict(list), []
        self.lamps = [*plan.lamps, *filter(None, [plan.tank])]
        self.things = [*self.lamps, *filter(None, [plan.blind])]
        self._notices, self._notices_to_lose = [], self.chance.choice([0, 0, 1, 2])

    @callback
    def _push(self, _):
        if self._notices_to_lose:
            self._notices_to_lose -= 1
            raise HomeAssistantError("No internet")
        self._notices.append(dt_util.utcnow())

    async def live(self):
        """Return what the owner saw go wrong."""
        plan, home = self.plan, self.home
        home.things, home.groups = self.things, plan.groups
        home.devices |= {MOTION: "off", PORCH_MOTION: "off", DOOR: "off", CLOUDS: 0, OWNER: "home"}
        home.on_boot.append(lambda hass: hass.services.async_register("notify", "phone", self._push))
        await home.start(f"{plan.start:%F %T}", *plan.automations(), observer=plan.observer, zone=plan.zone)
        slot = plan.start
        while (slot := slot + SLOT) < plan.end:
            await self.wait_until(slot + timedelta(seconds=self.chance.randrange(300)))
            await self._something_happens()
        await self.wait_until(plan.end + GRACE)
        # The tank's steps can be finer than its log shows.
        for thing in set(self.things) - {plan.tank}:
            self.owner.count_commands(thing, self.upsets[thing])
        if len(self._notices) != 1 or self._notices[0] < plan.notice_due:
            self.owner.faults.append(f"The notice due at {plan.notice_due} came at {self._notices}")
        return self.owner.faults

    async def wait_until(self, end):
        while (now := dt_util.utcnow()) < end:
            await self.home.run_until(min(end, now + STEP * 0.9))
            self.owner.look()

    async def wait(self, seconds):
        await self.wait_until(dt_util.utcnow() + timedelta(seconds=seconds))

    def _upset(self, *things):
        for thing in things:
            self.owner.upset_at[thing] = dt_util.utcnow()
            self.upsets[thing].append(dt_util.utcnow().timestamp())

    async def _something_happens(self):
        plan = self.plan
        events = [
            self.loses,
            self.errors,
            self.drop_out,
            self.power_cut,
            self.restart,
            self.clouds,
            self.leave,
        ]
        events += [self.in_the_app, self.at_the_wall, self.hand_back, self.reload]
        events += [self.motion] * 2 * ("motion_sensors" in plan.lightings[0]) + [self.boost] * 2 * plan.boosts
        events += [self.blind_by_hand, self.door, self.door] * bool(plan.blind)
        soon = dt_util.utcnow() + 3.5 * STEP
        if any(abs(start - soon) < 1.5 * STEP for start, _ in self.owner.moon_in_window):
            events += [self.door] * 20
        event, lamp = self.chance.choice(events), self.chance.choice(self.lamps)
        self.story.append(f"{dt_util.utcnow():%d %H:%M:%S} {event.__name__} {lamp.name}")
        await event(lamp)

    async def loses(self, _):
        self.chance.choice(self.things).loses = self.chance.randint(1, 3)

    async def errors(self, _):
        thing = self.chance.choice(self.things)
        thing.raises = True
        await self.wait(self.chance.randrange(60, 1200))
        thing.raises = False
        self._upset(thing)

    async def drop_out(self, _):
        thing = self.chance.choice(self.things)
        thing.drop_out()
        await self.wait(self.chance.choice([5, 100, 1200]))
        thing.come_back()
        self._upset(thing)

    async def power_cut(self, lamp):
        lamp.drop_out()
        await self.wait(self.chance.choice([5, 100, 1200]))
        level = self.chance.choice([0, lamp.rounds(100)])
        if self.chance.random() < 0.3 and not lamp.poll_s:
            # Its bridge first repeats what it knew.
            lamp.come_back()
            lamp.level = level
            told, wait_s = len(lamp.commands), self.chance.randrange(1, 25)
            await self.home.run_for(seconds=wait_s)
            if len(lamp.commands) == told or lamp.lost_in_a_row or lamp.lag_s > wait_s:
                lamp.report(level)
        else:
            lamp.come_back(level)
        self._upset(lamp)

    async def restart(self, _):
        power_cut, late = self.chance.random() < 0.5, self.chance.random() < 0.5
        async with self.home.down(power_cut=power_cut, seconds=self.chance.randrange(30, 600)):
            for thing in self.things:
                thing.reachable = not late
            for lamp in self.plan.lamps * power_cut:
                lamp.level = self.chance.choice([0, lamp.level, lamp.rounds(100)])
        self._upset(*self.things)
        await self.wait(self.chance.randrange(1, 200))
        for thing in self.things * late:
            thing.come_back()
            self._upset(thing)

    async def reload(self, _):
        config = (self.home.folder / "configuration.yaml").read_text()
        self.home.write_automations()
        await self.home.reload_automations()
        (self.home.folder / "configuration.yaml").write_text(config)
        await self.home.reload_automations()

    async def clouds(self, _):
        await self.home.set(CLOUDS, self.chance.choice([0, 60, 90, 100, "unavailable"]))

    async def leave(self, _):
        if not self.owner.choices:
            await self.home.set(OWNER, self.chance.choice(["home", "not_home", "unavailable"]))

    def _is_plain_now(self, lamp):
        """Return whether a person's act has one meaning, which it has not when the wanted state turns."""
        now, owner = dt_util.utcnow(), self.owner
        around = [now + STEP * step for step in (-1.5, 0, 1.5)]
        lit = {bool(level) for when in around for level in owner.wanted(lamp, when)}
        is_steady = len(lit) == len({owner.period(lamp, when) for when in around}) == 1
        if lamp is self.plan.tank:
            is_steady &= lit == {True} and len(set(map(owner.is_morning, around))) == 1
        return is_steady and not lamp.loses

    def _chosen(self, lamp, level):
        is_wanted = any(self.owner.wanted(lamp, dt_util.utcnow()))
        self.owner.choose(lamp, level if level or is_wanted else None)
        self.upsets[lamp].append(dt_util.utcnow().timestamp())

    async def in_the_app(self, lamp):
        if self._is_plain_now(lamp):
            level, domain = self.chance.choice([0, 30, 65]), entity_of(lamp).split(".")[0]
            if domain == "light" or not level:
                data = {"brightness_pct": level} if level else {}
                await self.home.in_the_app(
                    f"{domain}.turn_{'on' if level else 'off'}", entity_of(lamp), **data
                )
                self._chosen(lamp, level and lamp.level)

    async def at_the_wall(self, lamp):
        """Turn it off or dim it. While a command awaits its answer that is ambiguous, so they wait for it."""
        if lamp.commands:
            await self.wait(max(lamp.command_times_s[-1] + 190 - dt_util.utcnow().timestamp(), 0))
        level, now_s = self.chance.choice([0, 30, 65]) * lamp.dims, dt_util.utcnow().timestamp()
        is_busy = lamp.commands and (now_s - lamp.command_times_s[-1] < 189 or lamp.lost_in_a_row)
        # A late lamp tells of it only after the next step.
        is_unheard = -now_s % 300 <= lamp.lag_s + lamp.ramp_s + (lamp.poll_s or 0)
        soon, wanted = dt_util.utcnow() + timedelta(seconds=90), self.owner.wanted
        is_unheard |= abs(max(wanted(lamp, soon)) - max(wanted(lamp, dt_util.utcnow()))) > 5
        is_busy = is_busy or (lamp.dims and lamp.commands and lamp.levels[-1] - lamp.level > 10)
        is_visible = lamp.level and (not level or abs(lamp.rounds(level) - lamp.level) > 15)
        if self._is_plain_now(lamp) and is_visible and not (is_busy or is_unheard):
            lamp.move(level)
            self._chosen(lamp, lamp.level)

    async def hand_back(self, lamp):
        if lamp is not self.plan.tank and self._is_plain_now(lamp):
            if self.chance.random() < 0.5 and any(self.owner.wanted(lamp, dt_util.utcnow())):
                await self.home.in_the_app(f"{entity_of(lamp).split('.')[0]}.turn_on", entity_of(lamp))
                handed_back = [lamp]
            else:
                await self.home.in_the_app("automation.trigger", "automation.a0")
                handed_back = self.plan.lamps
            for each in handed_back:
                self.owner.choose(each, None)
            self._upset(*handed_back)

    async def motion(self, _):
        owner, lamps = self.owner, self.plan.lamps
        await self.home.set(MOTION, "on")
        owner.note_wanted()
        for lamp in lamps:
            is_due = self._is_plain_now(lamp) and owner.wanted(lamp, dt_util.utcnow()) == {100}
            is_deaf = lamp.lost_in_a_row or lamp.wakes_at_last or owner.choices.get(lamp) == 0
            if is_due and not is_deaf and lamp.level < lamp.rounds(100) * lamp.dims - 2 + (not lamp.dims) * 3:
                owner.complain(lamp, f"is at {lamp.level} with motion")
        await self.wait(self.chance.choice([2, 40, 300]))
        await self.home.set(MOTION, self.chance.choice(["off", "unavailable"]))
        owner.motion_until = dt_util.utcnow() + timedelta(minutes=self.plan.lightings[0]["motion_minutes"])
        await self.wait(self.plan.lightings[0]["motion_minutes"] * 60 - 1)

    async def boost(self, _):
        lamp = self.plan.lamps[0]
        self._upset(lamp)
        await self.home.set(PORCH_MOTION, "on")
        told = len(lamp.commands)
        await self.wait(self.chance.choice([2, 40, 280]))
        if len(lamp.commands) > told and not lamp.lost_in_a_row:
            self.owner.complain(lamp, "was dimmed during a boost")
        await self.home.set(PORCH_MOTION, "off")
        self._upset(lamp)

    async def blind_by_hand(self, _):
        blind, now = self.plan.blind, dt_util.utcnow()
        position = self.chance.choice([each for each in (0, 55, 100) if abs(each - blind.position) > 20])
        is_idle = not blind.commands or now.timestamp() - blind.command_times_s[-1] > 300
        is_near_an_edge = any(
            abs(edge - now) < 3 * STEP for span in self.owner.moon_in_window for edge in span
        )
        if not is_idle or is_near_an_edge or blind.loses or blind.lost_in_a_row:
            return
        if self.chance.random() < 0.5:
            blind.move(position)
        else:
            tilt = "tilt_" * blind.tilt_only
            await self.home.in_the_app(
                f"cover.set_cover_{tilt}position", "cover.bed", **{f"{tilt}position": position}
            )
        self.owner.blind_moved_at = dt_util.utcnow() + timedelta(milliseconds=1)
        self._upset(blind)

    async def door(self, _):
        blind, now = self.plan.blind, dt_util.utcnow()
        # If it is about to close, the door opens while it moves.
        if any(now < start - 2 * STEP < now + 3 * STEP for start, _ in self.owner.moon_in_window):
            told = len(blind.commands)
            while len(blind.commands) == told and dt_util.utcnow() < now + 4 * STEP:
                await self.home.run_for(seconds=15)
                self.owner.note_wanted()
        told, was_moving = len(blind.commands), blind.position not in (100, blind._end)
        was_closing = was_moving and blind._end < blind.position and not self.owner.blind_moved_at
        await self.home.set(DOOR, self.chance.choice(["on", "unavailable"]))
        self._upset(blind)
        await self.wait(self.chance.choice([200, 1200]))
        if self.plan.windows[0]["doors"]:
            if any(level < 100 for level in blind.levels[told:]):
                self.owner.complain(blind, "was closed with the door open")
            if was_closing and not blind.lost_in_a_row and 100 not in blind.levels[told:]:
                self.owner.complain(blind, "went on closing with the door open")
        await self.home.set(DOOR, "off")
        self._upset(blind)
