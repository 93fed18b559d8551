"""Pictures for colour and grey panels, read back by Adafruit's framebuf and Pillow's decoders."""

import json
from io import BytesIO

import adafruit_framebuf
import numpy as np
import pytest
from PIL import Image

from custom_components.lunation.calculator import Disc
from custom_components.lunation.displays.options import MAX_PANEL_BYTES, check_panel
from custom_components.lunation.forms import FormError
from custom_components.lunation.picture.colour import draw
from custom_components.lunation.picture.panels import PanelFormat, most_bytes, panel_pictures
from tools.paths import INTEGRATION

# Lit on the right, and not a whole number of bytes wide.
QUARTER, FULL, NEW = Disc(90, 270, 0), Disc(0, 270, 0), Disc(180, 0, 0)
SIZE = 61


def payload(name, disc=QUARTER, size=SIZE):
    (data,) = panel_pictures(disc, [PanelFormat(name)], size).values()
    return data


def on_black(disc=QUARTER):
    pixels = np.array(draw(disc, SIZE), float)
    return pixels[..., :3] * pixels[..., 3:] / 255


def grey(bits, disc):
    return np.array(Image.frombytes("L", (SIZE, SIZE), payload(f"grey{bits}", disc), "raw", f"L;{bits}"), int)


def test_rgb565_low_byte_first():
    frame = adafruit_framebuf.FrameBuffer(
        bytearray(payload("rgb565_le")), SIZE, SIZE, adafruit_framebuf.RGB565
    )
    colours = [[list(frame.pixel(x, y).to_bytes(3)) for x in range(SIZE)] for y in range(SIZE)]
    # Half a step of five bits, and framebuf leaves the low three empty. It misreads green's low bits.
    assert np.abs(colours - on_black())[..., ::2].max() <= 12


@pytest.mark.parametrize(("name", "order"), [("rgb565_be", ">"), ("rgb565_le", "<")])
def test_rgb565_in_either_order(name, order):
    words = np.frombuffer(payload(name), f"{order}u2").astype("<u2")
    decoded = Image.frombytes("RGB", (SIZE, SIZE), words.tobytes(), "raw", "BGR;16")
    # Half a step of each channel, and one for rounding.
    assert (np.abs(np.array(decoded) - on_black()).max(axis=(0, 1)) <= (5.5, 3.5, 5.5)).all()


def test_png():
    decoded = Image.open(BytesIO(payload("colour_png")))
    assert (decoded.format, decoded.mode) == ("PNG", "RGB")
    assert np.abs(np.array(decoded) - on_black()).max() <= 1


@pytest.mark.parametrize("bits", [2, 4])
def test_grey_is_ink_on_paper(bits):
    quarter, full, new = (grey(bits, disc) for disc in (QUARTER, FULL, NEW))
    y, x = np.mgrid[:SIZE, :SIZE] - SIZE // 2
    radius = np.hypot(x, y) / (SIZE / 2)
    # The rim and its soft edge take two pixels.
    assert all((picture[radius > 1 + 4 / SIZE] == 255).all() for picture in (quarter, full, new))
    assert (new[radius < 0.9] == 0).all()
    assert (quarter[(radius < 0.9) & (x < -2)] == 0).all()
    assert quarter[(radius < 0.9) & (x > 8)].mean() > 85
    # A full moon has a rim, and markings where the colour picture has them.
    assert full[SIZE // 2, :3].min() <= 85
    assert np.corrcoef(full[radius < 0.9], on_black(FULL)[radius < 0.9].mean(axis=1))[0, 1] > 0.5
    assert len(np.unique(full)) > 2**bits * 0.7


@pytest.mark.parametrize("size", [16, 17, 18, 19, 128])
def test_lengths_are_as_stated(size):
    lengths = {name: len(data) for name, data in panel_pictures(FULL, PanelFormat, size).items()}
    assert lengths.pop("colour_png") <= most_bytes(PanelFormat.COLOUR_PNG, size)
    assert lengths == {
        "rgb565_be": 2 * size * size,
        "rgb565_le": 2 * size * size,
        "grey2": size * -(-size // 4),
        "grey4": size * -(-size // 2),
    }


@pytest.mark.parametrize(("name", "largest"), [("rgb565_be", 362), ("rgb565_le", 362), ("colour_png", 295)])
def test_a_size_over_the_limit_is_refused(name, largest):
    check_panel({"panel_formats": ["grey4", name], "panel_size_px": largest})
    assert len(payload(name, FULL, largest)) <= MAX_PANEL_BYTES
    with pytest.raises(FormError) as refusal:
        check_panel({"panel_formats": ["grey4", name], "panel_size_px": largest + 1})
    english = json.loads((INTEGRATION / "translations/en.json").read_text("utf-8"))
    assert str(largest) in english["options"]["error"][refusal.value.key]
