"""Every result page on every kind of project, without a browser."""

import html
import json
import re

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from core.figures.verdict import money
from core.messages.units import IP, SI
from core.project import ASSETS, EXAMPLES, edited, example, with_controlled
from core.simulation.experiment import simulate
from pages.components.shell import storage
from pages.components.shell.state import Visitor
from pages.components.simulation import flows
from pages.components.widgets import charts

TABS = {
    "simulation.py": (
        "simulation-tab",
        ["Over time", "Who pays", "Model", "Theorem 1", "Three controllers", "Heat flow", "Compare"],
    ),
    "error_surface.py": ("surface-tab", ["Contours", "3-D surface", "Square zone", "With your prices"]),
}
PAPER = example("paper")


@pytest.fixture(autouse=True)
def no_browser_components(monkeypatch):
    monkeypatch.setattr(storage, "keep_in_browser", lambda: True)
    monkeypatch.setattr(charts, "_component", lambda data, **_: st.json(data["figure"]))
    monkeypatch.setattr(flows, "_component", lambda data, **_: st.json(data))


def opened(page, project=PAPER, units=SI, tab=None):
    app = AppTest.from_file(str(ASSETS.parent / "pages" / "main.py"), default_timeout=120)
    app.session_state["visitor"] = Visitor(project, units)
    app.run()
    if tab:
        app.session_state[TABS[page][0]] = tab
    app.switch_page(page).run()
    assert not app.exception
    return app


def words(app):
    """All that the page says, charts included."""
    parts = [
        element.proto.body
        for element in app.get("html")
        if not element.proto.body.startswith(("<style", "<script"))
    ]
    parts += [json.dumps(json.loads(chart.value), ensure_ascii=False) for chart in app.json]
    for kind in ("markdown", "caption", "info", "warning", "success", "error", "latex"):
        parts += [element.value for element in getattr(app, kind)]
    said = " ".join(parts + [slider.label for slider in app.slider])
    return html.unescape(re.sub(r'"bdata": "[^"]*"', "", said))


def project_of(app):
    return app.session_state["visitor"].project


def test_a_pages_words_include_its_charts():
    assert "Temperature<br>(°F)" in words(opened("simulation.py", units=IP))


@pytest.mark.parametrize("key", EXAMPLES)
@pytest.mark.parametrize(
    ("page", "tab"), [*((page, tab) for page in TABS for tab in TABS[page][1]), ("planner.py", None)]
)
def test_every_view_of_every_example_is_in_ip_units_and_leaves_the_project_alone(key, page, tab):
    app = opened(page, example(key), IP, tab)
    assert not app.error
    assert "cz-answer" in words(app)
    assert not [unit for unit in ("°C", "W/K", "m²", " K ", "(K)", "kg CO") if unit in words(app)]
    assert project_of(app) == example(key)


@pytest.mark.parametrize("page", ["simulation.py", "planner.py"])
def test_an_empty_building_says_what_to_do(page):
    assert "Draw some first" in words(opened(page, edited(PAPER, {"zones": None})))


@pytest.mark.parametrize(
    ("page", "tab", "changes", "expected"),
    [
        ("error_surface.py", None, {"zones": None}, "Control a zone to see"),
        ("error_surface.py", "With your prices", {"period": None}, "needs a period"),
        ("overview.py", None, {"zones": None}, "Published: $1.83"),
        ("lesson.py", None, {"zones": None}, "conference room"),
        ("simulation.py", None, {"period": None}, "needs a period"),
        ("planner.py", None, {"period": None}, 'A pilot of "Zone 1"'),
        ("simulation.py", None, {"zones.0.role": "default"}, "No zone is controlled"),
        ("error_surface.py", None, {"zones.0.role": "default"}, "Control a zone to see"),
        ("planner.py", None, {"zones.0.role": "default"}, 'The best single zone to pilot is "Zone 2"'),
        ("simulation.py", None, {"zones.1.role": "controlled"}, "holds for the whole building"),
        ("error_surface.py", None, {"zones.1.role": "controlled"}, "exchanges no heat"),
        ("simulation.py", None, {"control.minimize": "emissions"}, "no emission factor"),
        (
            "simulation.py",
            "Who pays",
            {"tariff.demand_charge_per_kw_month": 15},
            "Theorem 1 covers neither",
        ),
        ("simulation.py", "Theorem 1", {"control.strategy": "setback"}, "equal start and end states"),
        (
            "simulation.py",
            None,
            {"zones.0.heating_capacity_kw": 0.2, "control.min_temperature_c": 21},
            "Worst miss",
        ),
    ],
)
def test_unusual_projects_are_explained(page, tab, changes, expected):
    assert expected in words(opened(page, edited(PAPER, changes), tab=tab))


def test_the_overview_shows_computed_results_and_its_sliders_spare_the_project():
    office = example("five_zone_office")
    app = opened("overview.py", office)
    assert f"appears to save {money(simulate(PAPER).perceived_savings, 'USD')}" in words(app)
    assert "synthetic reconstruction" in words(app)
    app.select_slider[0].set_value(1.0).run()
    insulated = simulate(edited(PAPER, {"envelope.interior_wall.u_w_per_m2k": 1.0}))
    assert f"appears to save {money(insulated.perceived_savings, 'USD')}" in words(app)
    assert "Published" not in words(app)
    assert project_of(app) == office


def test_sliders_keep_the_shape_of_a_schedule():
    app = opened("simulation.py")
    next(slider for slider in app.slider if "Comfort" in slider.label).set_value(3.0).run()
    next(slider for slider in app.slider if "Peak" in slider.label).set_value(0.2).run()
    assert list(project_of(app).control.max_deviation_k.values()) == [3, 1.5, 3, 1.5, 3]
    assert list(project_of(app).tariff.price_per_kwh.values()) == [0.12, 0.16, 0.2, 0.16, 0.12]
    assert money(simulate(project_of(app)).true_savings, "USD") in words(app)


def test_the_controlled_zones_are_chosen_beside_the_plots():
    app = opened("simulation.py")
    app.multiselect[0].set_value(["Zone 2"]).run()
    assert project_of(app) == with_controlled(PAPER, ["Zone 2"])


def live_line(project):
    import streamlit as st

    from pages.components.shell.state import Visitor
    from pages.components.widgets.summary import live_result

    st.session_state["visitor"] = Visitor(project)
    live_result()


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({}, "True <strong>$0.61"), ({"zones.0.role": "default"}, "Mark a zone")],
)
def test_the_live_line(changes, expected):
    assert expected in words(
        AppTest.from_function(live_line, args=(edited(PAPER, changes),), default_timeout=120).run()
    )


def test_the_engines_refusals_name_no_key_of_the_project_file():
    said = words(opened("simulation.py", edited(PAPER, {"control.minimize": "emissions"})))
    assert "Give it one under Conditions" in said and "per_kwh" not in said.replace("\\", "")


def test_conditions_shows_the_savings_and_its_weather_in_the_chosen_units():
    said = words(opened("conditions.py", example("five_zone_office"), IP))
    assert "Perceived savings" in said and "100 °F" in said and "°C" not in said
