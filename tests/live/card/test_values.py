"""What the card shows: its sensors, the user's profile, and places that change."""

import json
import re
import time
from contextlib import suppress
from datetime import UTC, datetime
from math import tau
from zoneinfo import ZoneInfo

import ephem
from playwright.async_api import expect

from tests.common import needs
from tools.live import browser

from .common import CARD, add_place, local, pictured, profile, state, value

pytestmark = needs(browser.PROGRAM, "chromium")

KEYS = (
    "phase",
    "zodiac",
    "illumination",
    "distance",
    "age",
    "next_full_moon",
    "next_new_moon",
    "local_moonlight",
)
AS_HOME_ASSISTANT_SHOWS = """(_, id) => {
    const { hass } = document.querySelector("home-assistant");
    return hass.formatEntityState(hass.states[id]);
}"""


async def test_its_values_are_the_sensors(server, visit):
    with profile(server, time_format="24"):
        _, card = await visit(CARD)
        await pictured(card)

        async def compare():
            shown = {key: " ".join((await value(card, key).inner_text()).split()) for key in KEYS}
            for key in ("phase", "zodiac"):
                assert shown[key] == state(server, key).replace("_", " ").capitalize()
            assert shown["illumination"] == f"{state(server, 'illumination')}%"
            assert shown["distance"] == f"{int(state(server, 'distance')):,} km"
            assert shown["age"] == " ".join(
                (await card.evaluate(AS_HOME_ASSISTANT_SHOWS, "sensor.lunation_age")).split()
            )
            for key in ("next_full_moon", "next_new_moon"):
                assert shown[key].endswith(f"{local(server, key):%H:%M}")
            assert re.fullmatch(r"0\.\d{3}\slx", shown["local_moonlight"])
            days = int(state(server, "days_to_full_moon"))
            when = {0: "today", 1: "tomorrow"}.get(days, f"in {days} days")
            assert await card.locator(".countdown").inner_text() == f"Full moon {when}"

        # The sensors can update between the two readings.
        deadline_s = time.monotonic() + 60
        while time.monotonic() < deadline_s:
            with suppress(AssertionError):
                await compare()
                return
        await compare()


async def test_it_follows_the_users_profile(server, visit):
    with profile(server, language="de", time_format="12", time_zone="local", first_weekday="saturday"):
        _, card = await visit(CARD, timezone_id="Asia/Kathmandu")
        await expect(card.locator(".countdown")).to_contain_text("Vollmond")
        full = local(server, "next_full_moon", "Asia/Kathmandu")
        await expect(value(card, "next_full_moon")).to_contain_text(re.compile(rf"{full:%-I:%M\s%p}"))
        await expect(card.locator(".days > .label").first).to_have_text("Sa")


async def test_a_guest_sees_it_and_a_tap_opens_the_history(server, visit):
    user = server.websocket("config/auth/create", name="Guest", group_ids=["system-users"])["user"]
    server.websocket(
        "config/auth_provider/homeassistant/create", user_id=user["id"], username="guest", password="moon"
    )
    page, card = await visit(CARD, tokens=server.log_in("guest", "moon"))
    await expect(card.locator(".day").first).to_be_visible()
    await value(card, "distance").click()
    await expect(page.locator("ha-more-info-dialog ha-more-info-history")).to_have_js_property(
        "entityId", "sensor.lunation_distance"
    )


async def test_it_survives_renamed_entities_and_a_reload(server, visit, entry_id):
    _, card = await visit(CARD)
    await expect(value(card, "illumination")).to_contain_text("%")
    names = ["sensor.lunation_illumination", "sensor.how_lit"]
    server.websocket("config/entity_registry/update", entity_id=names[0], new_entity_id=names[1])
    server.api(f"/api/config/config_entries/entry/{entry_id}/reload", {})
    server.api(f"/api/states/{names[1]}", server.api(f"/api/states/{names[1]}") | {"state": "12.3"})
    await expect(value(card, "illumination")).to_have_text("12.3%")
    await pictured(card)
    server.websocket("config/entity_registry/update", entity_id=names[1], new_entity_id=names[0])


async def test_a_name_stays_text_and_a_removed_place_is_told(server, visit):
    entry_id, device_id = add_place(server, "<img src=x>", location={"latitude": -34, "longitude": 151})
    page, card = await visit(
        CARD | {"device_id": device_id},
        CARD | {"device_id": device_id, "layout": "compact"},
        badges=[{"type": "custom:lunation-badge", "device_id": device_id}],
    )
    await expect(card.locator(".caption")).to_have_text("<img src=x>")
    await expect(page.locator("lunation-card .compact")).to_contain_text("<img src=x>")
    await expect(page.locator("lunation-badge button")).to_have_attribute("title", re.compile("^<img src=x>"))
    await expect(page.locator('img[src="x"]')).to_have_count(0)
    server.api(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
    await expect(card).to_contain_text("has been removed")


async def test_chosen_details_stand_in_their_order_and_follow_the_picked_time(server, visit, sydney):
    details = ["azimuth", "binary_sensor.sydney_above_horizon", "next_eclipse", "parallax", "azimuth"]
    with profile(server, time_format="24"):
        page, card = await visit(
            sydney | {"details": details},
            sydney | {"details": []},
            now=datetime(2025, 9, 1, 9, tzinfo=ZoneInfo("Australia/Sydney")),
        )
        names = card.locator(".details .reading > .label")
        await expect(names).to_have_text(["Azimuth", "Above horizon", "Next eclipse", "Parallax"])
        await expect(value(card, "azimuth")).to_have_text(re.compile(r"^[\d.]+°$"))
        # It is disabled.
        await expect(value(card, "parallax")).to_have_text("—")
        bare = page.locator("lunation-card").last
        await expect(bare.locator(".pass").first).to_be_visible()
        await expect(bare.locator(".details > *")).to_have_count(0)

        await card.locator('[data-key="2025-09-10"]').click()
        site = ephem.Observer()
        site.lat, site.lon, site.date = "-33.87", "151.21", "2025-09-10 02:00"
        assert ephem.Moon(site).alt < 0
        await expect(value(card, "azimuth")).to_have_text(f"{ephem.Moon(site).az * 360 / tau:.1f}°")
        await expect(value(card, "above_horizon")).to_have_text("Down")
        # By NASA, the next is greatest at 11:33 UT on 3 March 2026.
        await expect(value(card, "next_eclipse")).to_have_text("Mar 3, 22:33")


async def test_an_open_card_follows_a_place_that_moves(server, visit):
    def drive_to(latitude):
        attributes = {"latitude": latitude, "longitude": 8, "gps_accuracy": 10}
        server.api("/api/states/device_tracker.van", {"state": "not_home", "attributes": attributes})

    drive_to(48)
    entry_id, device_id = add_place(server, "Van", follow_entity="device_tracker.van")
    # The card must not depend on this one.
    server.websocket(
        "config/entity_registry/update", entity_id="sensor.van_next_moonrise", disabled_by="user"
    )
    _, card = await visit(CARD | {"device_id": device_id}, now=datetime(2024, 12, 15, 12, 1, tzinfo=UTC))
    await expect(card.locator(".pass")).to_contain_text(["Moonset", "Moonrise"])
    # That day's Moon is 28° north, so it never sets at 70°. The card's own refresh is four minutes away.
    drive_to(70)
    await expect(card.locator(".pass")).to_have_text(["The Moon is up all day"])
    server.api(f"/api/config/config_entries/entry/{entry_id}", method="DELETE")
    # Or the card picker of a later test would show a map of it.
    server.api("/api/states/device_tracker.van", method="DELETE")


async def test_a_text_that_a_language_lacks_shows_in_english(server, visit):
    # Home Assistant reads a language once, so no other test may use this one.
    path = server.folder / "custom_components/lunation/translations/sv.json"
    swedish = json.loads(path.read_text("utf-8"))
    del swedish["common"]["card_previous_month"], swedish["entity"]["sensor"]["distance"]
    path.write_text(json.dumps(swedish), "utf-8")
    with profile(server, language="sv"):
        _, card = await visit(CARD)
        await expect(card.locator(".turn").first).to_have_attribute("aria-label", "Previous month")
        await expect(card.locator(".turn").last).to_have_attribute("aria-label", "Nästa månad")
        await expect(card.locator('[data-key="distance"] .label')).to_have_text("Distance")
        await expect(card.locator('[data-key="age"] .label')).to_have_text("Ålder")
