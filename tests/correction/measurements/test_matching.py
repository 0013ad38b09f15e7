"""Which series serves which zone."""

import numpy as np
import pytest

from core.correction.measurements import match_series, read_logs, series_references
from core.messages import InputError
from tests.correction.measurements.site import TIMES, WAVE, csv, measure, site
from tests.readers.samples import ids
from tests.shared_data import PUBLIC, needs_public

WAVE_F = WAVE * 1.8 + 32


@pytest.mark.parametrize("heading", ["Big Office", " big office (°F)", "BIG_OFFICE_F", "BigOffice [degF]"])
def test_names_match_whatever_their_case_spaces_and_unit(heading):
    measured = measure(csv({heading: WAVE_F, "OUTDOOR": WAVE, "big office setpoint": 68}), site("Big Office"))
    np.testing.assert_allclose(measured.temperature_c["Big Office"], WAVE)
    np.testing.assert_allclose(measured.outdoor_c, (WAVE - 32) / 1.8, atol=1e-5)
    np.testing.assert_allclose(measured.setpoint_c["Big Office"], 20)
    assert measured.notices == ()


@pytest.mark.parametrize(
    "name",
    [
        "=1+1",
        "<b>x</b>",
        "101",
        "Fan",
        "Light well",
        "Target",
        "Zone C",
        "Room",
        "Space",
        "Status",
        "Hour",
        "Location",
        "Row",
        "Unit",
    ],
)
@pytest.mark.parametrize("in_unit", [lambda c: c, lambda c: c * 1.8 + 32])
def test_any_zone_name_matches(name, in_unit):
    columns = {name: WAVE, "Zone": WAVE + 1, f"{name} setpoint": WAVE * 0 + 20}
    measured = measure(csv({key: in_unit(values) for key, values in columns.items()}), site(name, "Zone"))
    np.testing.assert_allclose(measured.temperature_c[name], WAVE)
    np.testing.assert_allclose(measured.temperature_c["Zone"], WAVE + 1)
    np.testing.assert_allclose(measured.setpoint_c[name], 20)


def test_the_mapping_wins_and_can_leave_a_zone_unlogged():
    project = site(columns={"Office": "T2", "Hall": ""})
    measured = measure(csv({"Office": WAVE, "Hall": WAVE, "T2": WAVE + 1}), project)
    assert measured.matches == {"Office": "T2"}
    np.testing.assert_allclose(measured.temperature_c, (WAVE + 1)[:, None])


def test_a_mapping_to_nothing_or_to_power_is_explained():
    data = csv({"Sensor 1": WAVE, "Heater (kW)": WAVE})
    with pytest.raises(InputError, match='Did you mean "Sensor 1"'):
        measure(data, site(columns={"Office": "Sensr 1"}))
    with pytest.raises(InputError, match="is not a temperature"):
        measure(data, site(columns={"Office": "Heater (kW)"}))


def test_loose_matches_are_used_and_reported():
    columns = {
        "OAT": WAVE - 15,
        "OFFICE:Zone Mean Air Temperature [C](TimeStep)": WAVE,
        "OFFICE 2:Zone Mean Air Temperature [C](TimeStep)": WAVE + 1,
        "OFFICE:Zone Thermostat Cooling Setpoint Temperature [C](TimeStep)": 24,
    }
    measured = measure(csv(columns), site("Office", "Office 2"))
    assert measured.matches == dict(
        zip(["outdoor", "Office", "Office 2", "Office cooling setpoint"], columns, strict=True)
    )
    assert "loose_match" in ids(measured)


@pytest.mark.parametrize("namesake", ["Office 2 temp", "Office B", "Office F"])
def test_an_unlogged_zone_does_not_borrow_a_numbered_namesake(namesake):
    measured = measure(csv({"Hall": WAVE, namesake: WAVE}), site("Hall", "Office"))
    assert list(measured.temperature_c) == ["Hall"]


def test_equally_good_matches_are_not_guessed_between():
    with pytest.raises(InputError, match="could be any of"):
        measure(csv({"Office north temp": WAVE, "Office south temp": WAVE + 1}))


def thermostat(name, values, times=TIMES):
    columns = {"Heat Set Temp (F)": 68, "Current Temp (F)": values, f"{name} Remote (F)": values + 3}
    return csv(columns, times, f"#,Thermostat,name,{name}\n\n")


def test_thermostats_are_found_by_their_name_with_their_setpoints():
    files = {"a.csv": thermostat("Hall", WAVE_F), "b.csv": thermostat("Office", WAVE_F + 2)}
    logs = read_logs(site(), files)
    matches, _ = match_series(site(), logs)
    assert {target.name: match.reference for target, match in matches.items()} == {
        "Office": "b.csv: Current Temp (F)",
        "Hall": "a.csv: Current Temp (F)",
        "Office heating setpoint": "b.csv: Heat Set Temp (F)",
        "Hall heating setpoint": "a.csv: Heat Set Temp (F)",
    }
    assert {"a.csv: Current Temp (F)", "Hall Remote (F)"} <= series_references(logs).keys()


@pytest.mark.parametrize(
    "columns", [{}, {"Office": "office 2024-01.csv: Temp", "Hall": "hall 2024-01.csv: Temp"}]
)
def test_monthly_files_are_joined_by_device(columns):
    files = {
        f"{room} 2024-0{part + 1}.csv": csv({"Temp": (WAVE + offset)[rows]}, TIMES[rows])
        for room, offset in (("office", 0), ("hall", 1))
        for part, rows in enumerate((slice(0, 150), slice(140, None)))
    }
    measured = measure(files, site(columns=columns))
    np.testing.assert_allclose(measured.temperature_c, np.column_stack([WAVE, WAVE + 1]))
    assert "files_joined" in ids(measured)


@pytest.mark.parametrize("heading", ["Value", "Temperature (°C)"])
def test_a_file_for_each_point_is_matched_by_its_name(heading):
    points = {"Office": WAVE, "Office heating setpoint": 20, "outdoor": WAVE - 22}
    measured = measure({f"{point}.csv": csv({heading: values}) for point, values in points.items()})
    assert measured.matches == {point: f"{point}.csv: {heading}" for point in points}


def test_files_that_disagree_are_not_joined():
    with pytest.raises(InputError, match=r'"a\.csv: Office".*"b\.csv: Office"'):
        measure({"a.csv": csv({"Office": WAVE}), "b.csv": csv({"Office": WAVE + 1})})


@needs_public
def test_two_real_thermostats_across_a_clock_change():
    files = {path.name: path.read_bytes() for path in PUBLIC.glob("logs/ecobee_*.csv")}
    measured = measure(files, site("Upstairs", "Main Floor", timezone="America/Chicago"))
    assert measured.temperature_c.shape == measured.heating_setpoint_c.shape == (600, 2)
    assert list(measured.temperature_c.mean()) == pytest.approx([23.16, 22.08], abs=0.1)
    assert list(measured.quality["filled_hours"][:2]) == [1, 1]


@pytest.mark.parametrize("suffix", ["", " (°C)"])
@pytest.mark.parametrize("name", ["Office (W)", "Office 50%", "Hall [kW]"])
def test_a_name_that_looks_like_a_unit_is_still_the_zone(name, suffix):
    measured = measure(csv({name + suffix: WAVE}), site(name, "Store"))
    np.testing.assert_allclose(measured.temperature_c[name], WAVE)
    assert not measured.meters and not measured.notices


def test_one_series_for_two_zones_is_warned_of():
    measured = measure(csv({"Office": WAVE}), site(columns={"Office": "Office", "Hall": "Office"}))
    assert "series_shared" in ids(measured)
