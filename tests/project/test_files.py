import io
import random
import tomllib
import zipfile

import pytest

from core import InputError
from core.project import edited, example, open_project, project_text, save_project
from core.project.defaults import new_building, unset_inputs
from core.project.files import LogFile, saved_logs
from core.project.toml_text import toml_text

TEXT = project_text(example("paper"))


def test_a_saved_project_is_short_and_states_its_defaults():
    text = project_text(example("two_storey_house"))
    assert "polygon_m = [[0, 0], [10, 0], [10, 8], [0, 8]]\n" in text
    assert "air_capacitance_multiplier = 10\n" in text
    assert len(text.splitlines()) < 130


def random_value(rng, depth):
    kind = rng.choice("fist" + "lmr" * (depth > 0))
    if kind == "m":
        keys = rng.sample(["a", "b c", "06:00", "é", 'q"', "1.5", "long" * 20], rng.randint(1, 4))
        return {key: random_value(rng, depth - 1) for key in keys}
    if kind in "lr":
        items = [random_value(rng, depth - 1) for _ in range(rng.randint(1, 12))]
        return items if kind == "l" else [{"row": item} for item in items]
    numbers = [rng.uniform(-1, 1) * 10 ** rng.randint(-20, 20), 21.0, 1e16]
    return {"f": rng.choice(numbers), "i": rng.randint(-9, 9), "s": 'a\n"\\\x00é', "t": True}[kind]


@pytest.mark.parametrize("seed", range(20))
def test_any_tables_read_back_the_same(seed):
    rng = random.Random(seed)
    tables = {f"key{number}": random_value(rng, 4) for number in range(4)}
    assert tomllib.loads(toml_text(tables)) == tables


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("days = 5", "days =\u00a05", "no-break space"),
        ("days = 5", "days\u202f= 5", "narrow no-break space"),
        ("days = 5", "\u200bdays = 5", "zero width space"),
        ("days = 5", "days = \u22125", "minus sign"),
        ('"USD"', "“USD”", "left double quotation mark"),
        ('"USD"', '"USD”', "right double quotation mark"),
    ],
)
def test_a_pasted_character_is_named(old, new, named):
    with pytest.raises(InputError, match=named):
        open_project(TEXT.replace(old, new).encode())


@pytest.mark.parametrize(
    "line",
    [
        "a." * 10_000 + "a = 1",
        "[" + '"a" . ' * 10_000 + "a]",
        "x = { y = 1, " + "'a'.1." * 10_000 + "a = 1 }",
        "\n".join(f"k{number}.{'a.' * 12}a = 1" for number in range(5000)),
    ],
    ids=["bare", "heading", "inline", "many"],
)
def test_deep_keys_are_refused_before_they_are_parsed(line):
    with pytest.raises(InputError, match="nests keys"):
        open_project(f"format = 1\n{line}".encode())


def test_logs_travel_in_the_zip_even_inside_a_folder():
    logs = [LogFile("a.csv", b"1", "measured"), LogFile("a.toml", b"2", "baseline")]
    content, suffix = save_project(example("paper"), logs)
    assert (suffix, open_project(content), saved_logs(content)) == (".zip", example("paper"), logs)
    with zipfile.ZipFile(io.BytesIO(content)) as flat, zipfile.ZipFile(again := io.BytesIO(), "w") as nested:
        for name in flat.namelist():
            nested.writestr(f"pilot/{name}", flat.read(name))
    assert saved_logs(again.getvalue()) == logs
    assert saved_logs(TEXT.encode()) == []


def test_what_was_never_set_is_listed_until_it_is():
    room = {"name": "Room", "polygon_m": [[0, 0], [4, 0], [4, 4]], "heating_setpoint_c": 20}
    project = edited(new_building("Not/A_zone"), {"zones": [room]})
    changes = {
        "timezone": "UTC",
        "tariff.price_per_kwh": 0.31,
        "tariff.emissions_kg_per_kwh": 0.2,
        "equipment.heating_cop": 2.6,
        "envelope.exterior_wall": {"u_w_per_m2k": 0.33},
        "envelope.roof": "adiabatic",
        "envelope.ground_floor": {"u_w_per_m2k": 0.21},
        "envelope.mass": "heavy",
        "zones.0.air_changes_per_hour": 0.3,
        "zones.0.internal_gains_w_per_m2": 4,
    }
    assert [one.key for one in unset_inputs(project)] == [key.replace(".0", "") for key in changes]
    assert unset_inputs(project)[4].to_dict()["value"] == "0.5 W/m²·K"
    assert unset_inputs(edited(project, changes)) == ()


def test_a_zone_whose_neighbours_state_its_surfaces_is_saved_as_not_drawn():
    project = edited(example("paper"), {"zones.0.surfaces": [], "zones.0.floor_area_m2": 20})
    assert open_project(save_project(project)[0]) == project


def test_a_start_in_digits_is_a_date_and_not_seconds():
    assert str(edited(example("paper"), {"period.start": "20240108"}).period.start) == "2024-01-08 00:00:00"


def test_a_cop_that_the_units_state_is_not_listed_as_unset():
    house = example("two_storey_house")
    units = {"name": "Units", "kind": "single_zone", "zones": house.zone_names, "heating_cop": 2.5}
    assert "equipment.heating_cop" in [one.key for one in unset_inputs(house)]
    assert "equipment.heating_cop" not in [
        one.key for one in unset_inputs(edited(house, {"systems": [units]}))
    ]
