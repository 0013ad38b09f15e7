import io

import pandas as pd
import pytest

from core import correct
from core.correction.measurements import gather, read_logs
from core.correction.measurements.template import log_template
from core.correction.sample import FILE_NAME, can_sample, metered_sample, sample_pilot
from core.messages.spreadsheet import safe_csv
from core.messages.units import IP, SI
from core.project import EXAMPLES, edited, example, open_project
from tests import pilot_files


@pytest.mark.parametrize("key", EXAMPLES)
def test_the_interval_from_a_sample_holds_its_truth(key):
    sample = sample_pilot(example(key))
    result = correct(sample.project, read_logs(sample.project, {FILE_NAME: sample.content}))
    assert result.interval.low <= sample.true_savings <= result.interval.high


def test_a_sample_is_seeded_noisy_and_free_of_settings_made_for_other_logs():
    project = edited(example("paper"), {"correction.columns": {"Zone 1": "T7"}, "correction.baseline": "log"})
    sample = sample_pilot(project)
    assert sample == sample_pilot(project)
    assert sample.project.correction == example("paper").correction
    assert pd.read_csv(io.BytesIO(sample.content))["Zone 2 (°C)"].std() == pytest.approx(0.05, rel=0.2)
    assert can_sample(project) and not can_sample(edited(project, {"period": None}))


@pytest.mark.parametrize("units", [SI, IP])
def test_a_filled_template_matches_by_name(units):
    project = open_project(pilot_files.PROJECT.encode())
    filled = log_template(project, units)
    filled.iloc[:, :2] = units.temperature.to_display(20.0)
    measured = gather(project, read_logs(project, {"filled.csv": safe_csv(filled)}))
    assert measured.temperature_c.mean().to_dict() == pytest.approx(dict.fromkeys(project.zone_names, 20))
    assert "loose_match" not in {notice.id for notice in measured.notices}


def test_the_metered_sample_matches_by_its_headings_and_its_interval_holds_its_truth():
    sample = metered_sample()
    measured = gather(sample.project, read_logs(sample.project, sample.files))
    pilot, building = measured.meters
    assert (pilot.zones, building.covers, list(measured.irradiance)) == (("Upstairs",), "building", ["ghi"])
    assert not measured.meter_notices
    result = correct(sample.project, read_logs(sample.project, sample.files))
    assert result.interval.low <= sample.true_savings <= result.interval.high
