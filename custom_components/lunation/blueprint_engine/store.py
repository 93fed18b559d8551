"""What the engine remembers, on disk, so that a restart neither repeats nor forgets anything."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any, Self, override

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util

from ..const import DOMAIN, LOGGER
from .machine.hold import SAME_START_S, Cause
from .machine.model import HoldKind

STORAGE_KEY = f"{DOMAIN}.memory"
STORAGE_VERSION = 2
# No one says that an automation was deleted, so what was longest unheard of makes room.
MAX_AUTOMATIONS = 200
MAX_DEVICES = 2000
MAX_RENAMES = 200

type DeviceRecord = dict[str, Any]

_NUMBER = probatio.All(probatio.Any(int, float), probatio.Range(min=-1e12, max=1e12))
_NUMBER_OR_NONE = probatio.Any(None, _NUMBER)
_DEVICE = probatio.Schema(
    {
        "link": {
            **dict.fromkeys(("lit", "pending", "is_proved"), bool),
            **dict.fromkeys(("level", "goal", "asked", "chosen"), _NUMBER_OR_NONE),
            **dict.fromkeys(("precision", "floor", "ceiling"), _NUMBER),
        },
        "hold": {
            probatio.Required("level"): _NUMBER_OR_NONE,
            probatio.Required("since_s"): _NUMBER,
            probatio.Required("cause"): probatio.In(list(Cause)),
            "kind": probatio.In([None, *HoldKind]),
            "period": probatio.Any(None, probatio.ExactSequence([str, _NUMBER])),
            "enabled": probatio.Any(None, bool),
        },
        **dict.fromkeys(("boosters", "automations", "closed_for"), probatio.Schema([str])),
        **dict.fromkeys(("closed_by_us", "announced"), bool),
        **dict.fromkeys(("unwatched_since_s", "commanded_at_s"), _NUMBER),
    }
)
_AUTOMATION = probatio.Schema(
    {
        "entity_id": str,
        "told": probatio.Any(None, [str]),
        **dict.fromkeys(("resume", "moonlit_off", "motion_on"), bool),
        "motion_s": _NUMBER,
        "skipped_s": _NUMBER_OR_NONE,
    }
)


@dataclass(slots=True)
class AutomationRecord:
    """What is remembered of an automation."""

    entity_id: str = ""
    # Whether it was turned off and on since it last ran.
    resume: bool = False
    moonlit_off: bool = False
    # Whether a motion sensor is on, and when that last changed.
    motion_on: bool = False
    motion_s: float = 0
    # The start of a window that the Moon had left before the automation was made.
    skipped_s: float | None = None
    # The notices that it has given, or None before its first look at them.
    told: list[str] | None = None


def record_after(automation: str, entity_id: str, since_s: float, *, on: bool) -> DeviceRecord:
    """Return the record of a device that was last switched at a time, and not watched since."""
    if not entity_id.startswith("cover."):
        return {"link": {"lit": on}, "unwatched_since_s": since_s}
    closed = {
        "link": {"goal": 100, "level": 0, "asked": 100},
        "closed_by_us": True,
        "closed_for": [automation],
        "commanded_at_s": since_s + SAME_START_S,
    }
    return closed if on else {}


def _from_progress(automation: str, entity_id: str, progress: dict[str, Any]) -> DeviceRecord:
    """Convert version 1's record of one entity under one automation."""
    since_s, on, by_hand = progress["since_s"], progress["on"], progress.get("by_hand")
    if by_hand:
        return {"hold": {"level": 0 if by_hand == "off" else None, "since_s": since_s, "cause": Cause.WALL}}
    if progress.get("owed"):
        still_closed = entity_id.startswith("cover.") and not on
        return record_after(automation, entity_id, since_s, on=True) if still_closed else {}
    if on and not entity_id.startswith("cover."):
        return {"link": {"lit": True}}
    return record_after(automation, entity_id, since_s, on=on)


class _MigratingStore(Store[dict[str, Any]]):
    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: dict[str, Any]
    ) -> dict[str, Any]:
        if old_major_version != 1:
            raise NotImplementedError
        devices: dict[str, DeviceRecord] = {}
        for automation, entities in old_data.get("progress", {}).items():
            for entity_id, progress in entities.items():
                # Of two automations on one device, the one that knew more counts.
                known, record = devices.get(entity_id, {}), _from_progress(automation, entity_id, progress)
                devices[entity_id] = max(known, record, key=lambda each: ("hold" in each, len(each)))
        told = {automation: {"told": keys} for automation, keys in old_data.get("told", {}).items()}
        automations: dict[str, Any] = {automation: {} for automation in old_data.get("progress", {})} | told
        return {"devices": devices, "automations": automations}


def _trim(records: dict[str, Any], most: int) -> None:
    while len(records) > most:
        del records[next(iter(records))]


@dataclass(slots=True)
class Memory:
    """The records, least recently used first."""

    _store: Store[dict[str, Any]]
    devices: dict[str, DeviceRecord] = field(default_factory=dict)
    automations: dict[str, AutomationRecord] = field(default_factory=dict)
    # Old entity ids that automations may still name, with the new ones.
    renames: dict[str, str] = field(default_factory=dict)
    # When a device's record last changed. A clock that is earlier than this has yet to be set.
    changed_s: float = 0

    @classmethod
    async def async_load(cls, hass: HomeAssistant) -> Self:
        """Read all that can be read."""
        store = _MigratingStore(hass, STORAGE_VERSION, STORAGE_KEY, atomic_writes=True)
        memory, errors = cls(store), list[Exception]()

        def readable(records: dict[str, Any], check: Callable[[Any], Any]) -> Iterator[tuple[str, Any]]:
            for key, record in records.items():
                try:
                    yield key, check(record)
                except probatio.Invalid as error:
                    errors.append(error)

        try:
            stored = await store.async_load() or {}
            memory.devices = dict(readable(stored.get("devices", {}), _DEVICE))
            for key, fields in readable(stored.get("automations", {}), _AUTOMATION):
                memory.automations[key] = AutomationRecord(**fields)
            memory.renames = dict(readable(stored.get("renames", {}), probatio.Schema(str)))
            memory.changed_s = _NUMBER(stored.get("changed_s", 0))
        except Exception as error:
            errors.append(error)
        if errors:
            LOGGER.warning("Some of the blueprints' memory could not be read, and begins anew: %r", errors[0])
        return memory

    def automation(self, key: str) -> AutomationRecord:
        """Return an automation's record, which is kept from now on."""
        record = self.automations[key] = self.automations.pop(key, AutomationRecord())
        _trim(self.automations, MAX_AUTOMATIONS)
        return record

    def save_device(self, entity_id: str, record: DeviceRecord) -> None:
        """Keep a device's record, if that has changed."""
        if record != self.devices.get(entity_id):
            self.devices.pop(entity_id, None)
            self.devices[entity_id], self.changed_s = record, dt_util.utcnow().timestamp()
            _trim(self.devices, MAX_DEVICES)
            self.save()

    def rename(self, old: str, new: str) -> None:
        """Note an entity's new id."""
        renames = {first: new if last == old else last for first, last in self.renames.items()} | {old: new}
        self.renames = {first: last for first, last in renames.items() if first != new}
        _trim(self.renames, MAX_RENAMES)
        if old in self.devices:
            self.devices[new] = self.devices.pop(old)
        self.save()

    def save(self) -> None:
        """Write at once, since a power cut gives no warning."""
        self._store.async_delay_save(self._stored)

    def _stored(self) -> dict[str, Any]:
        return {
            "devices": dict(self.devices),
            "automations": {key: asdict(record) for key, record in self.automations.items()},
            "renames": dict(self.renames),
            "changed_s": self.changed_s,
        }
