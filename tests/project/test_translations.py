"""The translations are in a form that hassfest accepts, and what one lacks is shown in English."""

import json
import re
import shutil

import pytest
from homeassistant.generated.languages import LANGUAGES
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.translation import _TranslationCache, recursive_flatten
from homeassistant.util.json import load_json

from custom_components.lunation.sensor.descriptions import LOCAL_MOONLIGHT, SENSORS
from custom_components.lunation.texts import Texts
from tools import translations
from tools.paths import INTEGRATION
from tools.translations import SOURCES, build, languages


def shipped(language):
    return json.loads((INTEGRATION / f"translations/{language}.json").read_text("utf-8"))


def placeholders(language):
    return {
        key: set(re.findall(r"{(.*?)}", text))
        for key, text in recursive_flatten("", shipped(language)).items()
    }


def test_the_languages():
    first_release = {"de", "en", "es", "fr", "it", "nl", "pl", "pt-BR", "sv", "zh-Hans"}
    asked_for = {"ar", "cs", "da", "fi", "he", "ja", "ko", "nb", "pt", "ru", "tr", "uk"}
    assert languages() == sorted(path.stem for path in INTEGRATION.glob("translations/*"))
    assert first_release | asked_for <= set(languages()) <= LANGUAGES
    assert len(languages()) >= 30


@pytest.mark.parametrize("language", languages())
def test_a_language(language):
    assert shipped(language) == build(language), "run scripts/translations"
    assert placeholders(language).items() <= placeholders("en").items()
    for key, text in recursive_flatten("", shipped(language)).items():
        assert re.fullmatch(r"[a-z0-9]+([_.][a-z0-9]+)*", key)
        assert cv.string_with_no_html(text) == text.strip() != ""
        assert not re.search(r"\[%|://|www\.|'{\w+}'", text)


@pytest.mark.parametrize("language", sorted(set(languages()) - {"en"}))
def test_a_language_is_translated_and_says_who_wrote_it(language):
    assert (SOURCES / f"{language}.toml").read_text("utf-8").startswith("# Machine-written")
    english, own = (recursive_flatten("", shipped(each)) for each in ("en", language))
    assert [key for key, text in own.items() if text == english[key] and len(text) > 30] == []
    # Two sensors of one name would get entity ids that differ by a number only.
    for platform in shipped(language)["entity"].values():
        assert len({entity["name"] for entity in platform.values()}) == len(platform)


def test_every_sensor_and_state_has_a_name():
    names = shipped("en")["entity"]["sensor"]
    assert {key: set(each.get("state", ())) for key, each in names.items()} == {
        sensor.key: set(sensor.options or ()) for sensor in (*SENSORS, LOCAL_MOONLIGHT)
    }


def test_every_key_that_the_code_uses_exists():
    english = recursive_flatten("", shipped("en"))
    uses = {
        r'(?:refusal|InputError)\(\s*"(\w+)"': "exceptions.{}.message",
        r'(?:"common\.|\.common\(")(\w+)"': "common.{}",
    }
    code = "".join(
        path.read_text("utf-8") for kind in ("py", "js") for path in INTEGRATION.rglob(f"*.{kind}")
    )
    for pattern, layout in uses.items():
        used = {layout.format(key) for key in re.findall(pattern, code)}
        assert used
        assert used <= english.keys()
    for key in re.findall(r'FormError\(\s*"(\w+)"', code):
        assert {f"options.error.{key}", f"config.error.{key}"} & english.keys()


@pytest.fixture
def german_lacks_a_text(tmp_path, monkeypatch):
    shutil.copytree(SOURCES, tmp_path / "strings")
    monkeypatch.setattr(translations, "SOURCES", tmp_path / "strings")
    monkeypatch.setattr(translations, "TRANSLATIONS", tmp_path)
    german = tmp_path / "strings/de.toml"
    german.write_text(re.sub(r"(?m)^(supermoon|latitude) = .*\n", "", german.read_text("utf-8")), "utf-8")


@pytest.mark.usefixtures("german_lacks_a_text")
def test_a_missing_text_is_listed_and_stops_only_a_release(capsys):
    assert translations.main([]) == 0
    assert {"common.supermoon is missing in de", "field.latitude is missing in de"} <= set(
        capsys.readouterr().out.splitlines()
    )
    assert translations.main(["--whole"]) == 1


@pytest.mark.usefixtures("german_lacks_a_text", "enable_custom_integrations")
async def test_a_missing_text_is_shown_in_english(hass, monkeypatch):
    def load(path):
        return build("de") if path == INTEGRATION / "translations/de.json" else load_json(path)

    monkeypatch.setattr("homeassistant.helpers.translation.load_json", load)
    monkeypatch.setattr("homeassistant.helpers.translation._async_get_translations_cache", _TranslationCache)
    texts = await Texts.async_load(hass, "de")
    assert (texts.common("supermoon"), texts.state("phase", "full_moon")) == ("Supermoon", "Vollmond")
