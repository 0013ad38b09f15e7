"""A faulty meter is named, and never becomes a confident fit."""

import numpy as np
import pytest

from core import correct, simulate
from core.project import edited
from tests.buildings import box
from tests.correction.calibration.metered import METER, drawn, pilot, pilot_log

NIGHTS = {"06:00": 21, "22:00": 17}


def named(result, notice_id):
    return any(notice.id == notice_id and METER in notice.message for notice in result.warnings)


def with_meter(change):
    log = pilot_log()
    return correct(drawn(), log.assign(**{METER: change(log[METER])}))


@pytest.mark.parametrize(
    ("change", "notice_id"),
    [
        (lambda kw: kw * 4, "meter_wrongly_scaled"),
        (lambda kw: kw / 1000, "meter_wrongly_scaled"),
        (lambda kw: kw.shift(4), "meter_wrongly_timed"),
        (lambda kw: kw.shift(-24), "meter_wrongly_timed"),
        (lambda kw: kw * 0 + 0.5, "meter_flat"),
        (lambda kw: np.random.default_rng(0).uniform(0.3, 1.1, len(kw)), "meter_unrelated"),
        (lambda kw: kw.where(np.arange(len(kw)) < 150), "meter_too_short"),
    ],
)
def test_a_faulty_meter_is_left_out(change, notice_id):
    result = with_meter(change)
    assert named(result, notice_id)
    assert not result.fit.used and result.project.fitted is None and result.meter_check is None


def test_a_doubled_meter_narrows_nothing():
    result = with_meter(lambda kw: kw * 2)
    assert named(result, "meter_scale_doubtful") and not result.fit.trusted
    assert result.interval.low <= result.before_meters.interval.low
    assert result.interval.low < pilot()[0].true_savings < result.interval.high


@pytest.mark.parametrize("level_kw", [0.0, 0.6])
def test_the_hours_in_which_a_meter_stuck_are_left_out(level_kw):
    result = with_meter(lambda kw: kw.mask((kw.index.day >= 15) & (kw.index.day < 18), level_kw))
    assert named(result, "meter_stuck")
    assert result.true_savings == pytest.approx(pilot()[0].true_savings, rel=0.05)


def test_swapped_meters_are_named():
    result = correct(drawn(), pilot()[1].rename(columns={METER: "Next meter (kW)", "Next meter (kW)": METER}))
    assert named(result, "meter_swapped") and not result.fit.trusted


def test_a_fit_needs_the_weather():
    result = correct(edited(drawn(), {"weather": None}), pilot_log().iloc[:, 1:])
    assert "fit_needs_weather" in {notice.id for notice in result.warnings} and not result.fit.used


def test_a_neighbour_that_pays_for_the_pilot_is_not_taken_for_it():
    fit = correct(drawn(), pilot(door_w_per_k=120)[1]).fit
    assert fit.trusted and not fit.left_out and len(fit.meters) == 2


def test_among_many_similar_zones_no_good_meter_is_called_swapped():
    rooms = [
        {
            "name": f"R{x}{y}",
            "polygon_m": box(5 * x, 5 * y, 5 * x + 5, 5 * y + 5),
            "heating_setpoint_c": NIGHTS,
        }
        for x in range(6)
        for y in range(4)
    ]
    rooms[7]["role"] = "controlled"
    project = edited(drawn(), {"zones": rooms, "envelope.physics": "air"})
    run = simulate(edited(project, {"envelope.exterior_wall.u_w_per_m2k": 1.3}))
    log, random = run.temperature_log(), np.random.default_rng(0)
    log.iloc[:, 1:25] += random.normal(0, random.uniform(0.01, 0.15, 24), (len(log), 24))
    meters = run.experiment.input_kw.iloc[:, :10].shift(1, freq="15min").add_suffix(" meter (kW)")
    assert correct(project, log.join(meters)[1:]).fit.left_out == ()
