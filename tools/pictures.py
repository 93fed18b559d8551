"""Draw the brand icon and the contact sheet in the docs."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from PIL import Image, ImageDraw

from custom_components.lunation.calculator import Disc, Observer, disc_at
from custom_components.lunation.picture.bitmap import draw_one_bit
from custom_components.lunation.picture.colour import coarsened, draw

BRAND = Path("custom_components/lunation/brand")
IMAGES = Path("docs/images")
NIGHT = (24, 34, 66)
NORTH, SOUTH = 52, -34


def brand_icon() -> Image.Image:
    """Return a gibbous Moon on a night-blue tile, 512 pixels wide."""
    tile = Image.new("RGBA", (2048, 2048))
    ImageDraw.Draw(tile).rounded_rectangle((0, 0, 2047, 2047), 440, fill=NIGHT)
    icon = tile.reduce(4)
    icon.alpha_composite(draw(Disc(phase_angle=68, light_tilt=250, north_tilt=340), 408), (52, 52))
    return icon


def contact_sheet() -> Image.Image:
    """Return a lunation at three sizes, north and south. It holds the total eclipse of 3 March 2026."""
    eclipse = datetime(2026, 3, 3, 11, 34, tzinfo=UTC)

    def discs(days: range | list[int], latitude: float) -> list[Disc]:
        place = Observer(latitude, 0)
        return [coarsened(disc_at(eclipse + timedelta(days=day), place, upright=True)) for day in days]

    daily, alternate, sparse = range(-14, 16), range(-14, 16, 2), [-11, -7, -1, 4]
    rows = [
        *([draw_one_bit(disc, 40, False) for disc in discs(daily, latitude)] for latitude in (NORTH, SOUTH)),
        *([draw(disc, 40) for disc in discs(daily, latitude)] for latitude in (NORTH, SOUTH)),
        *(
            [draw_one_bit(disc, 128, True) for disc in discs(alternate, latitude)]
            for latitude in (NORTH, SOUTH)
        ),
        *([draw(disc, 128) for disc in discs(alternate, latitude)] for latitude in (NORTH, SOUTH)),
        *([draw(disc, 512) for disc in discs(sparse, latitude)] for latitude in (NORTH, SOUTH)),
    ]
    width, top = 2100, 12
    sheet = Image.new("RGBA", (width, top + sum(row[0].height + 12 for row in rows)), "white")
    for row in rows:
        for index, moon in enumerate(row):
            sheet.alpha_composite(
                moon.convert("RGBA"), (int((index + 0.5) * width / len(row)) - moon.width // 2, top)
            )
        top += row[0].height + 12
    return sheet.convert("RGB")


if __name__ == "__main__":
    brand_icon().save(BRAND / "icon@2x.png", optimize=True)
    brand_icon().reduce(2).save(BRAND / "icon.png", optimize=True)
    contact_sheet().save(IMAGES / "contact-sheet.png", optimize=True)
