"""Payloads and topics, for any date, place, language and typing."""

import json
import re
from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

import pytest
from homeassistant.components.mqtt import valid_publish_topic
from homeassistant.const import UnitOfLength
from hypothesis import example, given
from hypothesis import strategies as st

from custom_components.lunation.calculator import Model, Observer, PhaseNaming, ZodiacSystem
from custom_components.lunation.const import DEFAULT_OPTIONS
from custom_components.lunation.displays import payloads, schedule, topics
from custom_components.lunation.forms import FormError
from custom_components.lunation.picture.bitmap import BitmapStyle, bitmap_and_png
from custom_components.lunation.place import Place
from custom_components.lunation.snapshot import take_snapshot
from custom_components.lunation.texts import Texts
from tests.common import LONDON, OULU, at, instants, observers
from tools.translations import languages

BASE = DEFAULT_OPTIONS["mqtt_topic"]
ZONES = [UTC, *map(ZoneInfo, ("Pacific/Kiritimati", "America/St_Johns", "Australia/Lord_Howe"))]


def fits_pubsubclient(topic, payload, qos):
    return len(payload) <= 251 - len(topic.encode()) - 2 * qos


def snapshot_of(when, observer, zone=UTC, model=Model.PRECISE):
    place = Place(observer, zone, model, 18, PhaseNaming.WINDOW, ZodiacSystem.CONSTELLATIONS, True, ())
    return take_snapshot(place, when)


def values_of(snapshot, texts=None, unit=UnitOfLength.KILOMETERS):
    next_message = schedule.next_message_time(snapshot, timedelta(minutes=15))
    return payloads.values(snapshot, next_message, texts or Texts("", {}), unit)


@pytest.mark.slow
async def test_state_is_small_and_nothing_is_empty(hass, enable_custom_integrations):
    all_texts = [await Texts.async_load(hass, language) for language in languages()]
    longest_suggestion = topics.suggest_topic("x" * 99, {topics.suggest_topic("x" * 99, ())})

    @given(instants, observers, st.sampled_from(ZONES), st.sampled_from(Model))
    @example(at("1900-01-01"), LONDON, UTC, Model.PRECISE)
    @example(at("2149-12-31 23:59:59"), Observer(90, 0), ZONES[1], Model.PRECISE)
    def check(when, observer, zone, model):
        snapshot = snapshot_of(when, observer, zone, model)
        for texts in all_texts:
            for unit in (UnitOfLength.KILOMETERS, UnitOfLength.MILES):
                values = values_of(snapshot, texts, unit)
                state = payloads.state_payload(values).encode()
                assert len(state) <= 200
                assert all(
                    fits_pubsubclient(f"{base}/state", state, 1) for base in (BASE, longest_suggestion)
                )
                assert values.keys() == set(topics.VALUE_KEYS)
                assert not {"", "None", "null", "nan"} & set(map(str, values.values()))
                assert values["at"] < values["next"] <= values["at"] + 900

    await hass.async_add_executor_job(check)


def test_the_default_bitmap_fits_pubsubclient():
    raw, _ = bitmap_and_png(snapshot_of(at("2026-03-24"), LONDON).disc, BitmapStyle())
    assert fits_pubsubclient(f"{BASE}/{topics.BITMAP}", raw, 1)


@pytest.mark.parametrize(
    ("place", "when", "zone", "expected"),
    [
        (LONDON, "2024-02-01 12:00", "Europe/London", {"rise": "00:20"}),
        (
            OULU,
            "2024-10-09",
            "Europe/Helsinki",
            {"rise": "20:05", "set": "20:25", "rise_days": 2, "set_days": 2},
        ),
    ],
)
def test_a_day_without_a_rise(place, when, zone, expected):
    state = json.loads(payloads.state_payload(values_of(snapshot_of(at(when), place, ZoneInfo(zone)))))
    assert state.items() >= expected.items()
    assert state.keys() - expected.keys() <= {
        "phase",
        "illumination",
        "age",
        "distance",
        "zodiac",
        "set",
        "at",
        "next",
    }


@given(st.text() | st.text("/ \t$#+a\x00\ufffe\ud800é月") | st.from_regex(r" ?[a-z/ ]{1,12}", fullmatch=True))
def test_any_typing_gives_a_usable_topic_or_a_named_cause(typed):
    try:
        topic = topics.check_topic(typed)
    except FormError as error:
        assert re.fullmatch("topic_(empty|wildcard|dollar|control|long)", error.key)  # noqa: PT017
    else:
        valid_publish_topic(f"{topic}/state")
        assert topic in typed
        assert topic == topic.strip().rstrip("/") == topics.check_topic(topic)


@given(st.text(min_size=1))
def test_any_name_gives_a_usable_topic(name):
    topic = topics.suggest_topic(name, {BASE})
    assert topics.check_topic(topic) == topic != BASE
