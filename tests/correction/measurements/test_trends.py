import numpy as np
import pandas as pd
import pytest

from core import InputError, load_project
from core.correction.measurements import gather, read_logs
from core.project import edited
from tests.correction.measurements.site import TIMES, WAVE, csv, measure, site
from tests.shared_data import PUBLIC, ROOT, needs_public

ROOMS = {"Office": WAVE, "Hall": WAVE + 1}
SHAPE = np.round(0.6 + 0.4 * np.sin(np.arange(len(TIMES)) / 9), 3)


def trended(columns, project=None):
    table = pd.DataFrame(columns, TIMES).to_csv(index_label="interval end").encode()
    return measure({"rooms.csv": csv(ROOMS), "trends.csv": table}, project)


def test_trends_arrive_in_si_by_zone_and_by_system():
    project = edited(
        site(), {"systems": [{"name": "AHU-1", "kind": "vav_reheat", "zones": ["Office", "Hall"]}]}
    )
    measured = trended(
        {
            "OFFICE airflow (cfm)": 200 * SHAPE,
            "Office discharge air temp (°F)": 55 + 0 * SHAPE,
            "Office reheat delivered (kW)": SHAPE,
            "Hall RH (%)": 50 * SHAPE,
            "AHU-1 OA flow (L/s)": 50 * SHAPE,
            "Outdoor humidity (%)": 90 * SHAPE,
            "GHI (W/m2)": 500 * SHAPE,
            "South facade (W/m2)": 800 * SHAPE,
        },
        project,
    )
    zones, mean = measured.zone_trends, SHAPE.mean()
    assert zones.airflow_kg_per_s["Office"].mean() == pytest.approx(200 * 0.47195e-3 * 1.2 * mean, rel=0.01)
    assert zones.supply_c["Office"].mean() == pytest.approx(12.78, abs=0.01)
    np.testing.assert_allclose(zones.reheat_kw["Office"], SHAPE)
    assert zones.humidity["Hall"].mean() == pytest.approx(0.5 * mean, rel=0.01)
    assert measured.outdoor_humidity.mean() == pytest.approx(0.9 * mean, rel=0.01)
    assert measured.system_trends.outdoor_airflow_kg_per_s["AHU-1"].mean() == pytest.approx(
        0.06 * mean, rel=0.01
    )
    assert measured.irradiance.mean().to_dict() == pytest.approx({"ghi": 500 * mean}, rel=0.01)
    assert not measured.meters and not measured.meter_notices


@pytest.mark.parametrize(("unit", "design_flow"), [("kg/s", 170), ("L/s", 0.1), ("m3/s", 290)])
def test_airflow_in_the_wrong_unit_is_named_and_left_out(unit, design_flow):
    measured = trended({f"Office supply airflow ({unit})": design_flow * SHAPE})
    (notice,) = measured.meter_notices
    assert notice.id == "airflow_implausible" and "Office supply airflow" in notice.message
    assert measured.zone_trends.airflow_kg_per_s.empty


@pytest.mark.parametrize(
    ("heading", "per_m_per_s"),
    [
        ("wind speed (m/s)", 1),
        ("Windgeschwindigkeit [km/h]", 3.6),
        ("wind_speed_mph", 2.23694),
        ("WSPD (knots)", 1.94384),
    ],
)
def test_wind_arrives_in_metres_per_second_with_its_gaps(heading, per_m_per_s):
    wind = np.where(np.arange(len(SHAPE)) < 200, 8 * SHAPE, np.nan)
    others = {"Wind gust (m/s)": 20 * SHAPE, "Duct velocity (m/s)": 3 * SHAPE}
    measured = trended(others | {heading: wind * per_m_per_s})
    np.testing.assert_allclose(measured.wind_m_per_s, wind, rtol=1e-5)
    assert measured.matches["wind speed"] == heading and not measured.meter_notices
    assert trended(others).wind_m_per_s is None


def test_trends_can_be_mapped_and_left_out():
    columns = {"V7 (L/s)": 80 * SHAPE, "T7 (°C)": 14 + SHAPE, "Hall reheat delivered (kW)": SHAPE}
    mapping = {"Office supply airflow": "V7 (L/s)", "Office supply air temperature": "T7 (°C)"}
    measured = trended(columns, site(columns=mapping | {"Hall reheat delivered": ""}))
    assert measured.matches == {"Office": "Office", "Hall": "Hall"} | mapping
    assert measured.zone_trends.supply_c["Office"].mean() == pytest.approx(14 + SHAPE.mean(), abs=0.01)
    assert not measured.meter_notices
    with pytest.raises(InputError, match="measures something else"):
        trended(columns, site(columns={"Office supply airflow": "T7 (°C)"}))


@needs_public
def test_a_typical_year_gives_its_sun_only_to_logs_of_that_weather():
    folder = ROOT / "validation/sites/office_south"
    project = load_project(folder / "project.toml")
    weather = {"chicago.epw": (PUBLIC / "weather/chicago_tmy3.epw").read_bytes()}
    log = (folder / "measured.csv").read_bytes()
    hourly = pd.read_csv(folder / "meters.csv").iloc[:, -1]
    sun = gather(project, read_logs(project, {"log.csv": log} | weather)).irradiance["ghi"]
    assert np.corrcoef(sun.iloc[1::4], hourly)[0, 1] > 0.97 and sun.mean() == pytest.approx(
        hourly.mean(), rel=0.01
    )
    later = gather(project, read_logs(project, {"log.csv": log.replace(b"2023-07-", b"2023-08-")} | weather))
    assert later.irradiance.empty and "typical year" in later.meter_notices[0].message
