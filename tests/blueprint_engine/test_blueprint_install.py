"""The blueprints arrive with the integration, and a user's own files are left alone."""

import shutil
from pathlib import Path

import pytest
from homeassistant.components.automation import async_get_blueprints
from homeassistant.util.file import WriteError
from homeassistant.util.yaml import load_yaml_dict

from custom_components.lunation.blueprint_engine import installer
from tests.house import made_from

# The files of release 0.1.0.
FIRST = Path(__file__).with_name("first_blueprints")
NAMES = sorted(path.name for path in FIRST.iterdir())
LAMP, OTHER, BLIND = "light.garden", "light.porch", "cover.bedroom"


@pytest.fixture
def folder(house):
    return house.folder / "blueprints/automation/lunation"


@pytest.fixture
def release(tmp_path_factory, monkeypatch):
    """Return a function that stands in for an update of Lunation, to the files of a folder plus a comment."""

    def release(source, comment=""):
        shipped = tmp_path_factory.mktemp("release")
        for path in source.iterdir():
            (shipped / path.name).write_text(path.read_text("utf-8") + comment, "utf-8")
        monkeypatch.setattr(installer, "SHIPPED", shipped)

    return release


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


async def test_they_are_installed_beside_home_assistants_own(house, folder):
    await house.start("2025-10-20")
    assert contents(folder) == contents(installer.SHIPPED)
    listed = await async_get_blueprints(house.hass).async_get_blueprints()
    assert all(listed[f"lunation/{name}"].name for name in NAMES)
    assert "homeassistant/motion_light.yaml" in listed


async def test_later_releases_update_only_what_is_still_ours(house, folder, release):
    today = installer.SHIPPED
    await house.start("2025-10-20")
    (folder / "notice.yaml").unlink()
    (folder / "moon_lamp.yaml").write_text("# Mine\n")
    for version in (2, 3):
        release(today, f"# {version}\n")
        (installer.SHIPPED / "new.yaml").write_text(f"# {version}\n")
        await house.restart()
        expected = contents(installer.SHIPPED) | {"moon_lamp.yaml": b"# Mine\n"}
        del expected["notice.yaml"]
        assert contents(folder) == expected


async def test_the_first_releases_files_are_updated_unless_edited_or_deleted(house, folder):
    shutil.copytree(FIRST, folder)
    (folder / "notice.yaml").unlink()
    edited = (FIRST / "moon_lamp.yaml").read_bytes().replace(b"default: 40", b"default: 41")
    (folder / "moon_lamp.yaml").write_bytes(edited)
    (folder / "close_cover.yaml").write_bytes(
        (FIRST / "close_cover.yaml").read_bytes().replace(b"\n", b"\r\n")
    )
    await house.start("2025-10-20")
    await house.restart()
    expected = contents(installer.SHIPPED) | {"moon_lamp.yaml": edited}
    del expected["notice.yaml"]
    assert contents(folder) == expected


async def test_a_user_of_the_first_release_who_deleted_them_all_gets_none(house, folder):
    await house.start("2025-10-20")
    async with house.down():
        (house.folder / ".storage" / installer.STORAGE_KEY).unlink()
        for name in NAMES:
            (folder / name).unlink()
    assert contents(folder) == {}


async def test_an_automation_that_came_before_its_blueprint_starts_to_work(house, folder):
    house.devices[LAMP] = 0
    await house.start("2025-10-20 22:00")
    async with house.down():
        house.write_automations(made_from("night_lighting", lights=[LAMP]))
        (house.folder / ".storage" / installer.STORAGE_KEY).unlink()
        shutil.rmtree(folder)
    assert house.devices[LAMP] == 80


async def test_a_link_is_not_replaced(house, folder):
    folder.mkdir(parents=True)
    (folder / "notice.yaml").symlink_to(shutil.copy(FIRST / "notice.yaml", house.folder))
    await house.start("2025-10-20")
    assert contents(folder) == contents(installer.SHIPPED) | {"notice.yaml": contents(FIRST)["notice.yaml"]}


async def test_a_read_only_folder_stops_nothing_and_is_tried_again(house, folder, caplog, monkeypatch):
    def refuse(*_, **__):
        raise WriteError(OSError(30, "Read-only file system"))

    with monkeypatch.context() as patch:
        # Permissions would not stop a test that runs as root.
        patch.setattr(installer, "write_utf8_file", refuse)
        await house.start("2025-10-20")
    assert house.state("phase") == "waning_crescent"
    assert "Read-only file system" in caplog.text
    await house.restart()
    assert contents(folder) == contents(installer.SHIPPED)


@pytest.mark.parametrize("damage", ["{", '{"version": 1, "data": [7]}', '{"version": 99, "data": {}}'])
async def test_damaged_stores_stop_neither_the_sensors_nor_the_lights(house, damage):
    house.devices[LAMP] = 0
    await house.start("2025-10-20 12:00", made_from("night_lighting", lights=[LAMP]))
    async with house.down(hours=10):
        for name in ("lunation.blueprints", "lunation.memory"):
            (house.folder / ".storage" / name).write_text(damage)
    assert (house.state("waxing", "binary_sensor"), house.devices[LAMP]) == ("off", 80)


async def test_a_change_in_home_assistants_automations_spares_the_sensors(house, monkeypatch, caplog):
    monkeypatch.delattr("homeassistant.components.automation.automations_with_blueprint")
    await house.start("2025-10-20")
    assert house.state("phase") == "waning_crescent"
    assert "could not be installed" in caplog.text


@pytest.mark.parametrize("name", NAMES)
def test_the_first_releases_inputs_and_defaults_are_kept(name):
    first, today = (load_yaml_dict(each / name)["blueprint"]["input"] for each in (FIRST, installer.SHIPPED))
    assert {key: each.get("default") for key, each in first.items()}.items() <= {
        key: each.get("default") for key, each in today.items()
    }.items()


@pytest.mark.usefixtures("no_complaints")
@pytest.mark.parametrize(
    ("hours", "lamp", "blind"), [(0.1, 10, "closed"), (12, 0, "open")], ids=["that night", "next day"]
)
async def test_automations_of_the_first_release_carry_on_through_the_update(
    house, release, hours, lamp, blind
):
    today = installer.SHIPPED
    house.devices |= {LAMP: 0, OTHER: 0, BLIND: "open"}
    release(FIRST)
    await house.start(
        "2025-10-06 23:00",
        made_from("night_lighting", lights=[LAMP, OTHER]),
        made_from("close_cover", covers=[BLIND], reopen=True),
        made_from("notice"),
    )
    await house.restart()
    await house.run_for(minutes=6)
    await house.set(OTHER, 0)
    assert house.devices == {LAMP: 10, OTHER: 0, BLIND: "closed"}
    release(today)
    async with house.down(hours=hours):
        (house.folder / ".storage" / installer.STORAGE_KEY).unlink()
    assert house.devices == {LAMP: lamp, OTHER: 0, BLIND: blind}
    assert house.notes == []
