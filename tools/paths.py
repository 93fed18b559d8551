"""Where things are in the checkout."""

from pathlib import Path

ROOT = Path(__file__).parent.parent
INTEGRATION = ROOT / "custom_components/lunation"
