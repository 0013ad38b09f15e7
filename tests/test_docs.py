"""The manual's examples run, its links lead somewhere, and it names every key."""

import re
import shlex
import tomllib

import pytest

from core import Project, simulate
from core.cli import main
from core.messages.glossary import defined
from core.project import example, make_project
from core.project.base import tables_in
from tests.shared_data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def blocks(language):
    found = re.findall(rf"^```{language}\n(.*?)^```", TEXT, re.DOTALL | re.MULTILINE)
    assert found
    return found


@pytest.mark.parametrize("command", "".join(blocks("console")).splitlines())
def test_commands(command, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert main(shlex.split(command.removeprefix("$ crosszone"))) == 0
    assert capsys.readouterr().out.strip()


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.splitlines()[0])
def test_python(code, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert capsys.readouterr().out.strip()


@pytest.mark.parametrize("text", blocks("toml"), ids=lambda text: text.splitlines()[0])
def test_projects_and_their_parts(text):
    tables = tomllib.loads(text)
    base = example("vav_office" if "systems" in tables else "paper")
    whole = tables if "format" in tables else base.to_dict() | tables
    result = simulate(make_project(whole))
    # A pilot's own meter may see nothing of an air handler's savings.
    assert (result.true_savings if "systems" in tables else result.perceived_savings) > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https://)([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / path).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / path).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def keys_of(table):
    for key, field in table.model_fields.items():
        yield key
        for inner in tables_in(field.annotation):
            yield from keys_of(inner)


def test_every_key_of_the_project_file_is_described():
    assert {key for key in keys_of(Project) if not re.search(rf"`\[*{key}\]*`", TEXT)} == set()


def test_the_figures_for_the_bundled_cold_snap_are_current():
    result = simulate(example("paper"))
    row = f"${result.perceived_savings:.2f} | ${result.true_savings:.2f} | {result.relative_error:.0%}"
    assert row in TEXT


def test_each_term_that_a_page_looks_up_is_in_the_glossary():
    source = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "pages").rglob("*.py"))
    terms = re.findall(r"""\bdefined\(["'](.+?)["']\)""", source)
    assert terms and all(defined(term).endswith(".") for term in terms)
