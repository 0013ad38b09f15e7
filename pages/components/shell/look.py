"""The icon and the style sheets of every page, read once."""

from core.project import ASSETS

ICON = (ASSETS / "icon.svg").read_text(encoding="utf-8")
_SHEETS = [(ASSETS / name).read_text(encoding="utf-8") for name in ("dashboard.css", "results.css")]
STYLES = f"<style>{''.join(_SHEETS)}</style>"
