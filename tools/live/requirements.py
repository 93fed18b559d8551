"""Print what Home Assistant needs installed to start with --skip-pip."""

import json
from pathlib import Path

from homeassistant import bootstrap, components

DOMAINS = {"calendar", "esphome", "frontend", "history", "llm", "logbook", "mqtt", "recorder"}


def requirements(domains: set[str]) -> set[str]:
    """Return the requirements of the domains and of all that they load."""
    root = Path(components.__file__).parent
    found: set[str] = set()
    seen: set[str] = set()
    while unseen := domains - seen:
        domain = unseen.pop()
        seen.add(domain)
        manifest = json.loads((root / domain / "manifest.json").read_text())
        found.update(manifest.get("requirements", []))
        domains = domains.union(manifest.get("dependencies", []), manifest.get("after_dependencies", []))
    return found


if __name__ == "__main__":
    print(*sorted(requirements(DOMAINS | bootstrap.DEFAULT_INTEGRATIONS)), sep="\n")
