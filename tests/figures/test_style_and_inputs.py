from datetime import date

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from core.figures.inputs import inputs_figure, inputs_table, zone_inputs
from core.figures.style import MAX_POINTS, thin, time_line, within
from core.messages.units import IP, SI
from core.project import EXAMPLES, edited, example


@pytest.mark.parametrize("length", [MAX_POINTS + 1, 35_040, 105_121])
def test_thinning_keeps_peaks_ends_and_gaps(length):
    series = pd.Series(np.random.default_rng(0).normal(size=length))
    series[[700, 701, 1500]] = [50, -50, np.nan]
    thinned = thin(series)
    assert len(thinned) <= MAX_POINTS
    assert {0, 700, 701, 1500, length - 1} <= set(thinned.index)


@pytest.mark.parametrize("key", EXAMPLES)
def test_figure_passes_the_checks_that_it_skips(key):
    figure = inputs_figure(zone_inputs(example(key), 0, IP))
    assert len(go.Figure(figure.to_dict()).data) == len(figure.data) > 5


def test_names_are_escaped():
    project = edited(example("paper"), {"zones.0.name": "<b>x</b>"})
    titles = inputs_figure(zone_inputs(project, 0, SI)).to_dict()["layout"]["annotations"]
    assert titles[1]["text"] == "<b>Setpoint and band, &lt;b&gt;x&lt;/b&gt; (°C)</b>"


def test_table_has_the_band_within_the_limits_in_display_units():
    project = edited(example("paper"), {"control.min_temperature_c": 20})
    midnight = inputs_table(zone_inputs(project, 0, IP)).iloc[0]
    assert midnight["Setpoint and band, Zone 1: Band, low (°F)"] == pytest.approx(68)
    assert midnight["Setpoint and band, Zone 1: Band, high (°F)"] == pytest.approx(73.6, abs=0.01)
    assert midnight["Electricity price: Electricity ($/kWh)"] == pytest.approx(0.12)


def test_days_are_those_of_the_local_clock():
    hours = pd.Series(0.0, pd.date_range("2023-11-04", periods=73, freq="h", tz="America/Chicago"))
    assert len(within(hours, (date(2023, 11, 5), date(2023, 11, 5)))) == 25
    assert within(hours, None) is hours


def test_a_line_stands_on_the_local_clock_with_or_without_a_clock_change():
    times = pd.date_range("2023-03-12 00:00", periods=4, freq="h", tz="America/Chicago")
    even, changing = (time_line(pd.Series(1.0, times[:count]), "Room", "red") for count in (2, 4))
    assert (even["x0"], even["dx"]) == ("2023-03-12T00:00", 3_600_000)
    assert [stamp[-5:] for stamp in changing["x"]] == ["00:00", "01:00", "03:00", "04:00"]
