"""Build the release zip and the wheel into dist/."""

import json
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from hatchling.builders.wheel import WheelBuilder

from .paths import INTEGRATION, ROOT


def build_zip(folder: Path) -> Path:
    """Pack the integration, laid out as in a configuration folder."""
    folder.mkdir(exist_ok=True)
    # Marketplace takes a release's `<repository>.zip` for a dashboard plugin.
    target = folder / f"lunation-{json.loads((INTEGRATION / 'manifest.json').read_text())['version']}.zip"
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        for path in sorted(INTEGRATION.rglob("[!.]*")):
            if path.is_file() and path.suffix != ".pyc":
                archive.write(path, path.relative_to(ROOT))
    return target


def build_wheel(folder: Path) -> Path:
    """Pack the calculator as the package `lunation`."""
    return Path(next(WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])))


if __name__ == "__main__":
    print(build_zip(ROOT / "dist"), build_wheel(ROOT / "dist"), sep="\n")
