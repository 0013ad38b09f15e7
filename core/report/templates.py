"""The HTML templates of the report and the summary."""

from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..project import ASSETS


def rendered(template: str, /, **values: Any) -> str:
    """Every value is escaped, except SVG that the template marks as safe, which has escaped its own text."""
    templates = Environment(
        loader=FileSystemLoader(ASSETS / "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template(template).render(**values)
