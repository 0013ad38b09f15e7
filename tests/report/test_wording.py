import ast

import pytest

from core.correction.uncertainty import BASIS
from core.messages.units import IP, SI
from core.report.wording import PLAIN_WORDS, in_units, in_words
from tests.shared_data import ROOT


@pytest.fixture(scope="module")
def engine_texts():
    """Every string in the engine's source. The parser joins those that are split over lines."""
    files = [path for path in (ROOT / "core").rglob("*.py") if path.parent.name not in ("report", "cli")]
    nodes = (node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    return [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]


def test_each_replaced_phrase_is_still_the_engines(engine_texts):
    assert [phrase for phrase in PLAIN_WORDS if not any(phrase in text for text in engine_texts)] == []


@pytest.mark.parametrize(
    ("si", "ip"),
    [
        ('"Lab 5 K" moved by 0.5 K (±0.2 K) at -5 °C.', '"Lab 5 K" moved by 0.9 °F (±0.36 °F) at 23 °F.'),
        ("Highs of 30 to 35 °C, or past ±60 °C.", "Highs of 86 to 95 °F, or past -76 or 140 °F."),
        ("0.5 m apart, overlapping by 1e+03 m²", "1.64 ft apart, overlapping by 10800 ft²"),
        ("Room 2 K.csv: 5 minutes and 3 kW", "Room 2 K.csv: 5 minutes and 3 kW"),
    ],
)
def test_quantities_convert_but_names_do_not(si, ip):
    assert (in_units(si, SI), in_units(si, IP)) == (si, ip)


def test_wording_twice_changes_nothing_more():
    for message in (*PLAIN_WORDS, *BASIS.values()):
        once = in_words(message, IP)
        assert in_words(once, IP) == once


def test_both_film_coefficients_convert():
    assert in_words(BASIS["convection_percent"], IP).count("Btu/h·ft²·°F") == 2
