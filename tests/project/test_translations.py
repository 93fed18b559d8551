"""Every language has every string, in a form that hassfest accepts."""

import json
import re

import pytest
from homeassistant.generated.languages import LANGUAGES
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.translation import recursive_flatten

from custom_components.lunation.sensor.descriptions import LOCAL_MOONLIGHT, SENSORS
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
    assert placeholders(language) == placeholders("en")
    for key, text in recursive_flatten("", shipped(language)).items():
        assert re.fullmatch(r"[a-z0-9]+([_.][a-z0-9]+)*", key)
        assert cv.string_with_no_html(text) == text.strip() != ""
        assert not re.search(r"\[%|://|www\.|'{\w+}'", text)


@pytest.mark.parametrize("language", sorted(set(languages()) - {"en"}))
def test_a_language_is_whole_and_says_who_wrote_it(language):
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
