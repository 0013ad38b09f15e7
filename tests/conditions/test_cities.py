"""Bundled typical years, and one fetched from a stand-in for PVGIS."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlparse

import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.conditions.steps import conditions_for
from core.conditions.weather import pvgis
from core.project import edited, example, make_project, save_project
from core.project.cities import CITIES, FOLDER, city_weather
from core.project.links import pack, unpack
from core.project.operation import Site
from core.readers import read_weather
from tests.shared_data import PUBLIC, needs_public

DELHI = Site(latitude_deg=28.6, longitude_deg=77.2)


def in_city(name):
    tables = example("two_storey_house").to_dict() | {"weather": {"city": name}}
    del tables["timezone"], tables["envelope"]["ground_temperature_c"]
    return make_project(tables)


@pytest.mark.parametrize("key", CITIES)
def test_a_city_sets_the_clock_and_the_ground_and_needs_no_file(key):
    project = unpack(pack(in_city(key)))
    conditions = conditions_for(project)
    assert conditions.project.timezone == CITIES[key].timezone
    mean_c = read_weather(city_weather(key), key).readings["outdoor_c"].mean()
    assert conditions.project.envelope.ground_temperature_c == pytest.approx(mean_c, abs=0.051)
    assert [notice.id for notice in conditions.notices] == ["typical_year"]
    assert save_project(project)[1] == ".toml"


def test_the_bundle_is_small_and_another_name_reads_no_file():
    assert sum(file.stat().st_size for file in FOLDER.iterdir()) < 1e6
    assert in_city("San Francisco").weather.city == "san_francisco"
    with pytest.raises(InputError, match=r"unknown city.*chicago, golden"):
        in_city("../examples/paper")
    with pytest.raises(InputError, match="did not come with it"):
        conditions_for(edited(in_city("tampa"), {"weather": {"file": "tampa.epw.xz"}}))


@needs_public
def test_chicago_is_the_published_file():
    whole = read_weather((PUBLIC / "weather" / "chicago_tmy3.epw").read_bytes(), "whole.epw")
    bundled = read_weather(city_weather("chicago"), "chicago")
    for name, readings in whole.readings.items():
        pd.testing.assert_series_equal(bundled.readings[name], readings)


def answer(hours=8760):
    """PVGIS's JSON for a place whose warmth and sun both peak at 07:00 UTC."""
    rows = [
        {
            "time(UTC)": f"{2005 + time.month}{time:%m%d:%H%M}",
            "T2m": 20 + 5 * np.cos((time.hour - 7) * np.pi / 12),
            "RH": 100.0,
            "WS10m": 2.0,
            **dict.fromkeys(("G(h)", "Gb(n)", "Gd(h)"), max(500 * np.cos((time.hour - 6.5) * np.pi / 12), 0)),
        }
        for time in pd.date_range("2001", periods=hours, freq="h")
    ]
    inputs = {"location": {"elevation": 216.0, "irradiance_time_offset": 0.5}}
    return {"inputs": inputs, "outputs": {"months_selected": [], "tmy_hourly": rows}, "meta": {"inputs": {}}}


@pytest.fixture
def stand_in(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(urlparse(self.path))
            self.send_response(server.reply[0])
            self.end_headers()
            self.wfile.write(json.dumps(server.reply[1]).encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv(pvgis.SETTING, f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.shutdown()


def test_pvgis_gets_only_the_place_and_its_hours_keep_their_instants(stand_in):
    stand_in.reply = 200, answer()
    weather = read_weather(pvgis.fetch_typical_year(DELHI, "Asia/Kolkata"), "delhi.epw")
    (asked,) = stand_in.asked
    assert (asked.path, parse_qs(asked.query)) == (
        "/tmy",
        {"lat": ["28.6"], "lon": ["77.2"], "outputformat": ["json"]},
    )
    assert (weather.typical_year, weather.elevation_m, weather.utc_offset_hours) == (True, 216, 5.5)
    times = pd.date_range("2024-03-01 01:00", "2024-03-01 13:00", freq="30min", tz="UTC")
    day = weather.sample(times)
    for name in ("outdoor_c", "ghi"):
        assert np.ptp(day[name]) > 4
        assert day[name].to_numpy() == pytest.approx(day[name].to_numpy()[::-1], abs=0.11)
    assert weather.sample_dew_point(times) == pytest.approx(day.outdoor_c.to_numpy(), abs=0.11)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((400, {"message": "Location over the sea."}), "PVGIS says: Location over the sea."),
        ((200, answer(48)), "no whole year"),
        ((200, "a login page"), "no whole year"),
    ],
)
def test_a_failure_points_to_epw_files(stand_in, reply, cause):
    stand_in.reply = reply
    with pytest.raises(InputError, match=f"{cause}.*onebuilding"):
        pvgis.fetch_typical_year(DELHI, "UTC")


def test_a_server_can_switch_it_off(monkeypatch):
    monkeypatch.setenv(pvgis.SETTING, "off")
    with pytest.raises(InputError, match="does not fetch"):
        pvgis.fetch_typical_year(DELHI, "UTC")
