"""pandas tables as logs."""

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError
from core.readers import Kind, read_frame, read_log

TIMES = pd.date_range("2023-11-04", periods=72, freq="h", tz="America/Chicago", name="hour ending")
WAVE = np.sin(np.arange(72) / 5)
FRAME = pd.DataFrame({"Office (°F)": 68 + WAVE, "Hall": 20 + WAVE, "Office meter (kWh)": 2 + WAVE}, TIMES)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.tz_localize(None),
        FRAME.reset_index(),
        FRAME.convert_dtypes(),
        FRAME.tz_convert("UTC"),
        FRAME.set_axis(TIMES.astype(str)),
    ],
    ids=["zoned", "naive, as the clocks go back", "time column", "nullable", "UTC", "times as text"],
)
def test_a_table_means_what_its_file_would(frame):
    log, file = read_frame(frame, "table", None, "America/Chicago"), read_log(FRAME.to_csv().encode(), "file")
    for ours, theirs in zip(log.series, file.series, strict=True):
        assert (ours.name, ours.kind, ours.unit) == (theirs.name, theirs.kind, theirs.unit)
        assert ours.values.index.equals(theirs.values.index)
        assert ours.values.to_numpy() == pytest.approx(theirs.values.to_numpy())
    assert log.series[2].intervals.starts.tolist() == file.series[2].intervals.starts.tolist()


def test_names_that_are_numbers_are_not_taken_for_readings():
    log = read_frame(pd.DataFrame({101: 20 + WAVE, 102: 21 + WAVE}, TIMES), "table")
    assert [(one.name, one.count) for one in log.series] == [("101", 72), ("102", 72)]


def test_missing_values_are_gaps_and_the_table_is_left_alone():
    frame = FRAME.mask(FRAME > 68.9, np.inf)
    before = frame.copy()
    office = read_frame(frame, "table")["Office (°F)"]
    assert (office.kind, office.count) == (Kind.AIR_TEMPERATURE, (WAVE <= 0.9).sum())
    assert frame.equals(before)


@pytest.mark.parametrize("frame", [FRAME[:0], FRAME[[]], FRAME.set_axis(pd.DatetimeIndex([pd.NaT] * 72))])
def test_a_table_without_readings_is_refused(frame):
    with pytest.raises(InputError, match="table: "):
        read_frame(frame, "table")
