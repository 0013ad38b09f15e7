"""The manual as web pages, from the Markdown that is installed with the package."""

import re
from html import escape
from itertools import pairwise
from pathlib import Path

from ..project import ASSETS

ROOT = ASSETS.parent
_PAGE = (
    '<!doctype html><html lang="en"><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
    "<title>{title}</title><style>{styles}</style>"
    '<nav><a href="{home}README.md#manual">Crosszone manual</a></nav><main>{body}</main></html>'
)


def manual_file(name: str) -> Path | None:
    """By its path from the README. The name is only looked up, so no address can reach another file."""
    files = [ROOT / "README.md", ROOT / "LICENSE", *(ROOT / "docs").glob("*.*")]
    return {file.relative_to(ROOT).as_posix(): file for file in files if file.is_file()}.get(name)


def as_web_page(file: Path) -> str:
    from markdown_it import MarkdownIt

    text = re.sub(r"<!--.*?-->", "", file.read_text(encoding="utf-8"), flags=re.DOTALL)
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens, headings = markdown.parse(text), []
    for token, inner in pairwise(tokens):
        if token.type == "heading_open":
            headings.append(inner.content)
            token.attrSet("id", re.sub(r"[^\w\- ]", "", inner.content.lower()).replace(" ", "-"))
    return _PAGE.format(
        title=escape(headings[0]),
        styles=(ASSETS / "manual.css").read_text(encoding="utf-8"),
        home="" if file.parent == ROOT else "../",
        body=markdown.renderer.render(tokens, markdown.options, {}),
    )
