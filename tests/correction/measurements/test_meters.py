import numpy as np
import pandas as pd
import pytest

from core import InputError, load_project
from core.correction.measurements import gather, read_logs
from core.correction.measurements.metering.headings import Headings, meter_label
from core.correction.measurements.pairs import read_pairs, with_rating
from core.project import edited
from tests.correction.measurements.site import TIMES, WAVE, csv, measure, site
from tests.shared_data import ROOT, needs, shared

ROOMS = {"rooms.csv": csv({"Office": WAVE, "Hall": WAVE + 1})}
HOURS = TIMES[::4] + pd.Timedelta(hours=1)
KW = np.round(0.6 + 0.4 * np.sin(np.arange(len(HOURS)) / 5), 3)


def hourly(columns, times=HOURS):
    return pd.DataFrame(columns, times).to_csv(index_label="hour ending").encode()


def metered(columns, project=None, name="meters.csv"):
    return measure(ROOMS | {name: hourly(columns)}, project)


def ids(measured):
    return {notice.id for notice in measured.meter_notices}


def with_gas(project):
    return edited(project, {"tariff.fuels": {"Natural gas": {"price_per_kwh": 0.04}}})


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Office meter (kWh)", "Office meter"),
        ("OFFICE power (W)", "Office meter"),
        ("office_2_kWh", "Office 2 meter"),
        ("LIVINGROOM unit gas (therms)", "LivingRoom gas meter"),
        ("Office (north) heat pump [kW]", "Office (north) meter"),
        ("Office + Office 2 heaters", "Office + Office 2 heating meter"),
        ("Office heat delivered (kW)", "Office heating thermal meter"),
        ("AHU-1 fan electricity (kW)", "AHU 1 fan electricity meter"),
        ("fan electricity (kW)", "HVAC fan electricity meter"),
        ("HVAC gas (kW)", "HVAC gas meter"),
        ("Main meter", "building meter"),
        ("Electricity:Facility [J](Hourly)", "building electricity meter"),
        ("Office duct gain (W)", None),
        ("Office lighting power (W)", None),
        ("Office power (lighting)", None),
        ("Office plug load (W)", None),
        ("Office 3 meter (kWh)", None),
        ("AHU 2 fan electricity (kW)", None),
        ("Heat pump power (kW)", None),
        ("Water heater (kW)", None),
        ("Power (kW)", None),
    ],
)
def test_what_a_heading_says_that_a_meter_covers(heading, label):
    project = site("Office", "Office 2", "LivingRoom", "Office (north)")
    project = edited(project, {"systems": [{"name": "AHU 1", "kind": "vav_reheat", "zones": ["Office"]}]})
    match = Headings(project).meter(heading)
    assert (match and meter_label(match)) == label
    assert match is None or Headings(project).meter(label) == match


@pytest.mark.parametrize("seed", range(4))
def test_resampling_conserves_energy_at_any_interval(seed):
    random = np.random.default_rng(seed)
    minutes = [1, 7, 40, 360][seed]
    ends = pd.date_range(
        TIMES[0] - pd.Timedelta(minutes=2 * minutes + 3),
        TIMES[-1] + pd.Timedelta(hours=7),
        freq=f"{minutes}min",
    )
    kwh = random.uniform(0, minutes / 60, len(ends)).round(5)
    file = pd.DataFrame({"Office meter (kWh)": kwh}, ends).to_csv(index_label="interval end").encode()
    (meter,) = measure(ROOMS | {"meter.csv": file}).meters
    register = np.interp(TIMES.as_unit("s").asi8, ends.as_unit("s").asi8, kwh.cumsum())
    np.testing.assert_allclose(meter.kw.iloc[1:] / 4, np.diff(register), atol=1e-9)
    assert meter.interval_hours == pytest.approx(minutes / 60)


def test_a_gap_stays_unknown_and_monthly_files_join():
    files = {"a.csv": hourly({"Office meter (kWh)": KW[:24]}, HOURS[:24])}
    files["b.csv"] = hourly({"Office meter (kWh)": KW[48:]}, HOURS[48:])
    measured = measure(ROOMS | files)
    (meter,) = measured.meters
    assert meter.kw.iloc[97:193].isna().all() and meter.kw.iloc[193:197].tolist() == pytest.approx(
        [KW[48]] * 4
    )
    assert ids(measured) == {"meter_gaps"}


def test_a_meter_of_no_stated_fuel_measures_what_the_zone_burns():
    project = edited(with_gas(site()), {"equipment.heating_fuel": "Natural gas"})
    columns = {"Office meter (kWh)": KW, "building meter (kWh)": KW / 2, "Hall gas (therms)": KW / 29.3071}
    office, building, hall = metered(columns, project).meters
    assert (office.fuel, building.fuel, hall.fuel) == ("Natural gas", "electricity", "Natural gas")
    assert hall.kw.mean() == pytest.approx(office.kw.mean(), rel=1e-3)
    assert (building.covers, building.zones) == ("building", ("Office", "Hall"))


def test_a_fuel_that_the_tariff_lacks_is_named():
    measured = metered({"Hall gas (therms)": KW})
    assert not measured.meters and 'no fuel "gas"' in measured.meter_notices[0].message


def test_a_file_name_suggests_and_a_bare_heading_asks():
    named = metered({"Energy (kWh)": KW}, name="Office heat pump 2024-01.csv")
    assert named.meters[0].zones == ("Office",) and ids(named) == {"loose_match"}
    bare = metered({"Energy (kWh)": KW})
    assert not bare.meters and ids(bare) == {"series_not_matched"}
    assert not ids(metered({"Energy (kWh)": KW}, site(meters={"Energy (kWh)": {"covers": "nothing"}})))


def test_a_meter_without_a_unit_is_not_dropped_in_silence():
    said = " ".join(one.message for one in metered({"Office meter": KW, "Hall airflow": KW}).meter_notices)
    assert "Office meter" in said and "Hall airflow" in said


def test_heating_is_all_the_hvacs_unless_its_file_is_one_zones():
    columns = {"Heating power (kW)": KW}
    assert metered(columns).meters[0].covers == "hvac"
    assert metered(columns, name="Hall.csv").meters[0].zones == ("Hall",)
    thermostat = measure({"a.csv": csv({"Office": WAVE, "Heating power (kW)": WAVE / 20})})
    assert thermostat.meters[0].zones == ("Office",) and "loose_match" in ids(thermostat)


def test_power_and_energy_of_one_meter_count_once_and_rivals_not_at_all():
    (meter,) = metered({"Office power (kW)": KW, "Office energy (kWh)": KW}).meters
    assert meter.kw.max() == pytest.approx(KW.max())
    rivals = metered({"Office power (kW)": KW, "Office energy (kWh)": 2 * KW})
    assert not rivals.meters and ids(rivals) == {"ambiguous_match"}


def test_series_that_are_given_one_match_add_up():
    pairs = ["hall + office meter=M=1 (kW)", "Office + Hall meter=M2 (kW)", "no meter=Hall meter (kWh)"]
    project = site(meters=read_pairs(site(), pairs)[1])
    (meter,) = metered({"M=1 (kW)": KW, "M2 (kW)": KW, "Hall meter (kWh)": KW}, project).meters
    assert meter.zones == ("Office", "Hall") and meter.kw.max() == pytest.approx(2 * KW.max())


def test_running_time_needs_a_rated_power():
    columns, name = {"Office heater runtime (min)": (KW * 60).round()}, "Office heater runtime (min)"
    assert ids(metered(columns)) == {"rated_power_missing"}
    logs = read_logs(site(), ROOMS | {"meters.csv": hourly(columns)})
    (meter,) = gather(site(meters=with_rating(site(), logs, name, 2.0)), logs).meters
    assert meter.from_runtime and meter.kw.mean() == pytest.approx(2 * KW.mean(), rel=0.02)


@pytest.mark.parametrize(
    ("office", "fault"),
    [
        (KW, ""),
        (np.where(np.arange(72) < 60, 0.004, KW), ""),
        (np.where(np.arange(72) < 60, 1.0, KW), ""),
        (np.where(np.arange(72) < 10, KW, 0.5), "meter_stuck"),
        (0 * KW, "meter_stuck"),
        (-KW, "meter_negative"),
        (1000 * KW, "meter_implausible"),
        (4 * KW, "meter_above_total"),
    ],
)
def test_a_faulty_meter_is_named_and_kept(office, fault):
    measured = metered({"Office meter (kW)": office, "building meter (kW)": KW + 1})
    assert measured.meters[0].suspect == fault
    assert ["Office meter" in notice.message for notice in measured.meter_notices] == [True] * bool(fault)


def test_a_gas_heater_may_rest_while_its_unit_cools():
    assert not ids(
        metered({"Office unit gas (kW)": 0 * KW, "Office unit electricity (kW)": KW}, with_gas(site()))
    )


def test_without_meters_the_measurements_are_those_of_the_temperatures_alone():
    columns = {"Office meter (kWh)": -KW, "GHI (W/m2)": KW, "Office supply air temperature (C)": 30 * KW}
    left_out, alone = metered(columns, site(use_meters=False)), measure(ROOMS)
    assert (left_out.matches, left_out.notices, left_out.meters) == (alone.matches, alone.notices, ())
    assert left_out.irradiance.empty and left_out.zone_trends.supply_c.empty
    pd.testing.assert_frame_equal(left_out.temperature_c, alone.temperature_c)


def test_a_saved_match_that_no_longer_fits_is_named():
    project = site(meters={"M (kW)": {"zones": ["Attic"]}, "gone": {"covers": "hvac"}})
    assert ids(metered({"M (kW)": KW}, project)) == {"series_not_used", "mapping_not_found"}
    with pytest.raises(InputError, match="list zones"):
        site(meters={"M": {"covers": "hvac", "zones": ["Office"]}})


@pytest.mark.parametrize(
    ("path", "files", "unused"),
    [
        (ROOT / "validation/sites/grid_setback/project.toml", "measured meters", set()),
        pytest.param(
            shared("hvac") / "five_zone_winter/project_systems.toml",
            "measured meters",
            set(),
            marks=needs("hvac"),
        ),
        pytest.param(
            shared("twin-house") / "autumn/project.toml",
            "data",
            {
                "Cellar",
                "South facade (W/m2)",
                "Supply air (C)",
                "Supply flow (m3/h)",
                "Kitchen duct gain (W)",
            },
            marks=needs("twin-house"),
        ),
    ],
)
def test_real_headings_match_with_no_help(path, files, unused):
    project = load_project(path)
    logs = read_logs(project, {name: path.with_name(f"{name}.csv").read_bytes() for name in files.split()})
    measured = gather(project, logs)
    assert {series.name for log in logs for series in log.series} - set(measured.matches.values()) == unused
    assert measured.meters and not any(meter.suspect for meter in measured.meters)
