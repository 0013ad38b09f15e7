"""Sensors that could be merged, dropped or taken for something else without a word."""

import io
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest

from core.messages import InputError, Voice
from core.readers import AmbiguousInput, Kind
from tests.readers.samples import HALL, OFFICE, TIMES, ids, read, table, wide
from tests.readers.test_exports import workbook

LATER = TIMES + pd.Timedelta(seconds=19)


def two_sensors(header, row, later=LATER, hall=HALL):
    rows = [row.format(t=t, k=11, v=v) for t, v in zip(TIMES, OFFICE, strict=True)]
    rows += [row.format(t=t, k=12, v=v) for t, v in zip(later, hall, strict=True)]
    return header, rows


@pytest.mark.parametrize("title", ["{}", "{},", "Sensor: {}", "Name,{}", "\n# {}", "[{}]"])
@pytest.mark.parametrize("later", [TIMES, LATER])
@pytest.mark.parametrize("above", [True, False])
def test_sensors_under_title_rows(title, later, above):
    header, rows = two_sensors("Time,Temp (°C)", "{t},{v}", later)
    top = [title.format("Office"), header] if above else [header, title.format("Office")]
    office, hall = read("\n".join([*top, *rows[:60], title.format("Hall"), *rows[60:]])).series
    assert ("Office" in office.name, "Hall" in hall.name) == (True, True)
    np.testing.assert_allclose([office.values, hall.values], [OFFICE, HALL])


@pytest.mark.parametrize("heading", ["node", "Nr", "addr", "mote_id", "station", "serial number"])
@pytest.mark.parametrize("later", [TIMES, LATER, TIMES + pd.Timedelta(minutes=30)])
@pytest.mark.parametrize("arrange", [list, sorted])
def test_sensors_told_apart_by_a_number(heading, later, arrange):
    header, rows = two_sensors(f"time,{heading},temperature", "{t},{k},{v}", later)
    log = read("\n".join([header, *arrange(rows)]))
    np.testing.assert_allclose([log["11"].values, log["12"].values], [OFFICE, HALL])


def test_sensors_that_read_alike_are_told_apart_by_their_times():
    header, rows = two_sensors("time,node,temperature", "{t},{k},{v}", hall=OFFICE)
    assert [one.name for one in read("\n".join([header, *sorted(rows)])).series] == ["11", "12"]


@pytest.mark.parametrize(
    ("later", "arrange"), [(LATER, sorted), (LATER, list), (TIMES + pd.Timedelta(minutes=30), list)]
)
def test_sensors_that_nothing_tells_apart_are_refused(later, arrange):
    header, rows = two_sensors("time,temperature", "{t},{v}", later)
    with pytest.raises(InputError, match="several sensors"):
        read("\n".join([header, *arrange(rows)]))


def test_a_second_sensor_that_reports_seldom():
    header, rows = two_sensors("time,ch,temperature", "{t},{k},{v}", LATER[::4], HALL[::4])
    np.testing.assert_allclose(read("\n".join([header, *sorted(rows)]))["11"].values, OFFICE)
    header, rows = two_sensors("time,temperature", "{t},{v}", LATER[::4], HALL[::4])
    with pytest.raises(InputError, match="several sensors"):
        read("\n".join([header, *sorted(rows)]))


def test_even_turns_between_two_levels_get_a_warning():
    header, rows = two_sensors("time,temperature", "{t},{v}", TIMES + pd.Timedelta(minutes=30))
    assert ids(read("\n".join([header, *sorted(rows)]))) == {"sensors_interleaved"}


def test_a_noisy_logger_is_one_sensor():
    noisy = np.round(21 + np.random.default_rng(0).normal(0, 0.4, 60), 1)
    rows = (f"{t},{value}" for t, value in zip(TIMES, noisy, strict=True))
    assert not read("\n".join(["time,Office", *rows])).notices


@pytest.mark.parametrize(
    ("room", "other", "level"),
    [
        ("sensor.iroda_temperature", "sensor.folyoso_paratartalom", 4),
        ("Iroda temp", "Iroda nedvesseg", 4),
        ("Office (°C)", "Nedvesseg", 13),
        ("Toimisto", "Ilmankosteus", 4),
    ],
)
def test_humidity_under_an_unknown_word_is_no_room(room, other, level):
    rows = (f"{t},{c},{h + level + 3}" for t, c, h in zip(TIMES, OFFICE, HALL, strict=True))
    assert [one.name for one in read("\n".join([f"time,{room},{other}", *rows])).temperatures] == [room]


@pytest.mark.parametrize(
    ("unit", "scale", "offset"),
    [("C/10", 10, 0), ("C/100", 100, 0), ("C/1000", 1000, 0), ("F/10", 18, 320), ("F/100", 180, 3200)],
)
def test_tenths_and_hundredths_are_asked_about(unit, scale, offset):
    rows = [f"{t},{c * scale + offset:.0f}" for t, c in zip(TIMES, OFFICE, strict=True)]
    text = "\n".join(["time,Office temp", *rows])
    with pytest.raises(AmbiguousInput) as question:
        read(text)
    assert (question.value.field, unit in question.value.choices) == ("unit", True)
    for options in ({"unit": unit}, {"units": {"Office temp": unit}}):
        np.testing.assert_allclose(read(text, **options).series[0].values, OFFICE, atol=0.03)


@pytest.mark.parametrize("header", ["time,Office (°C),Hall (°C)", "time,Office temp,Hall temp"])
def test_an_impossible_level_beside_a_room_gets_a_warning(header):
    assert "impossible_temperature" in ids(read(table(header, "{t},{c},1850")))


@pytest.mark.parametrize(("above", "below"), [(";", ","), (",", ";"), ("\t", ","), (",", "\t"), (" ", ";")])
def test_headings_with_another_separator(above, below):
    text = table(above.join(["Time", "Office(°F)", "Hall(°F)"]), below.join(["{t}", "{f}", "{hf}"]))
    np.testing.assert_allclose(read(text)["Hall(°F)"].values, HALL)


def test_headings_that_fit_no_separator_are_reported():
    assert "headings_not_read" in ids(read(table("Time / Office / Hall", "{t},{c},{h}")))


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("line", ['"{}"', '"{}";;', "workbook"])
def test_lines_that_a_spreadsheet_saved_as_one_cell(separator, line):
    lines = wide(number=lambda value: f'"{value}"', separator=separator).splitlines()
    saved = "\r\n".join(line.format(text.replace('"', '""')) for text in lines)
    data = workbook({"Log": [[text] for text in lines]}) if line == "workbook" else saved
    np.testing.assert_allclose(read(data)["Office"].values, OFFICE)


def sheet(heading, times=TIMES, values=OFFICE):
    return [["Time", heading], *zip(times, values, strict=False)]


@pytest.mark.parametrize(
    "rows",
    [
        sheet("Hall", ["soon"] * 60),
        sheet("Hall", TIMES[30:50].strftime("05/01/2024 %H:%M")),
        sheet("Hall temp", values=OFFICE * 100),
    ],
)
def test_a_sheet_that_cannot_be_read_is_named(rows):
    (notice,) = read(workbook({"Office": sheet("Office"), "Notes": [["By", "hand"]], "Second": rows})).notices
    assert (notice.id, '"Second"' in notice.message) == ("sheets_not_read", True)


def test_a_sheet_of_meters_joins_one_of_rooms():
    log = read(workbook({"Meters": sheet("Main (kW)"), "Rooms": sheet("Office")}))
    assert [one.kind for one in log.series] == [Kind.POWER, Kind.AIR_TEMPERATURE]


@pytest.mark.parametrize(
    "far",
    [
        '<row r="6000"><c t="n" r="XFD6000"/></row>',
        "<row><c r = 'bxa25000'><v>1</v></c></row>",
        '<x:row spans="1:2" r="900000"><x:c s="1" r="Z900000"/></x:row>',
        "<row>" + "<c/>" * 1500 + '</row><row r="9000"><c/></row>',
    ],
)
def test_a_far_off_cell_in_any_spelling(far):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.writestr(
            "xl/worksheets/sheet1.xml", f'<sheetData><row r="1"><c r="A1"/></row>{far}</sheetData>'
        )
    with pytest.raises(InputError) as refusal:
        read(buffer.getvalue())
    assert refusal.value.id == "too_large"


def test_a_question_survives_a_worker_and_speaks_to_each_front_end():
    with pytest.raises(AmbiguousInput) as raised:
        read("time,Office\n03/04/2024 10:00,20\n03/04/2024 11:00,21", name="{a}.csv")
    question = pickle.loads(pickle.dumps(raised.value))
    assert (question.file, question.field, question.choices) == ("{a}.csv", "date_order", ("dmy", "mdy"))
    assert "Set date_order to" in str(question)
    assert "Set --date-order to" in Voice("command").say(question)
    assert "Set the date order in" in Voice("page").say(question)
    assert "Set" not in str(question.cause)
