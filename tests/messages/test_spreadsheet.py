import csv
import io

import pandas as pd
import pytest

from core.messages.spreadsheet import safe_csv


def cells(table, delimiter=","):
    return list(csv.reader(io.StringIO(safe_csv(table).decode("utf-8-sig")), delimiter=delimiter))


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1+1"])
def test_formula_stays_text_in_every_position(name):
    table = pd.DataFrame({name: [name], "kind": pd.Categorical([name])}, pd.Index([name], name=name))
    guarded = "'" + name
    assert cells(table) == [[guarded, guarded, "kind"], [guarded] * 3]


def test_formula_after_a_semicolon_stays_text():
    assert cells(pd.DataFrame({"zone": ["a;=1+1"]}), ";")[1] == ["a", "'=1+1"]


def test_headings_on_several_levels_are_guarded():
    assert cells(pd.DataFrame({("cost", "=1+1"): [1]})) == [["cost"], ["'=1+1"], ["1"]]


def test_numbers_times_and_the_table_itself_are_left_alone():
    times = pd.date_range("2023-01-01", periods=1, tz="America/Chicago", name="Time")
    table = pd.DataFrame({"Büro (°C)": [-1.5], "mixed": pd.array([-2], dtype=object), "zone": ["=A"]}, times)
    assert cells(table) == [
        ["Time", "Büro (°C)", "mixed", "zone"],
        ["2023-01-01 00:00:00-06:00", "-1.5", "-2", "'=A"],
    ]
    assert table["zone"].iloc[0] == "=A"
