"""The commands and their flags."""

import math
from argparse import Action, ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from . import console

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "bar": "|", "space": " "}

_TYPICAL_YEAR: dict[str, Any] = {
    "type": Path,
    "metavar": "WEATHER",
    "help": "also give a year's savings and a rollout's, in this weather file or city, such as chicago",
}


def parser() -> ArgumentParser:
    main = ArgumentParser(
        prog="crosszone",
        description="Show, predict and correct the savings error of HVAC pilots that control only some "
        "zones. Without a command, open the dashboard.",
        allow_abbrev=False,
    )
    main.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> ArgumentParser:
        return commands.add_parser(name, help=summary, description=f"{summary}.", allow_abbrev=False)

    command("app", "Open the dashboard").epilog = "Other flags go to Streamlit, such as --server.port 8600."
    _simulate(command("simulate", "Simulate the baseline against the pilot"))
    _correct(command("correct", "Estimate whole-building savings from temperature logs and meters"))
    _inspect(command("inspect", "Show how a log, meter or weather file is read"))
    _plan(command("plan", "Rank the zones as pilot sites"))
    _import(command("import", "Make a project from a gbXML or EnergyPlus model"))
    return main


def _simulate(command: ArgumentParser) -> None:
    _project(command)
    command.add_argument(
        "--compare",
        action="store_true",
        help="also run the own-zone, building-aware and all-zone controllers",
    )
    command.add_argument("--typical-year", **_TYPICAL_YEAR)
    command.add_argument(
        "--rank",
        action="store_true",
        help="also rank the inputs by their effect on the error and the savings",
    )
    command.add_argument("--sweep", metavar="INPUT", help="also vary one input, such as shared_wall_u")
    output = _output(command, tables=True)
    output.add_argument(
        "--report",
        type=Path,
        metavar="FILE",
        help="write a one-page HTML summary, of the cases if there are any",
    )
    output.add_argument(
        "--log", type=Path, metavar="FILE", help="write the experiment's temperatures as a log for `correct`"
    )


def _correct(command: ArgumentParser) -> None:
    _project(command)
    files: dict[str, Any] = {"type": Path, "nargs": "+", "action": "extend", "metavar": "FILE"}
    command.add_argument(
        "--measured",
        help="logs from the pilot, with any meters, trends or weather; by default those in the project's zip",
        **files,
    )
    command.add_argument(
        "--baseline", help="logs from before the pilot, or of the same times without it", **files
    )
    settings = command.add_argument_group("settings, in place of the project's")
    settings.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="TARGET=SERIES",
        help='use a series for a zone, "outdoor", "ZONE heating setpoint", "ZONE supply airflow", '
        '"ZONE meter", "building gas meter" and the like; repeat it for each',
    )
    settings.add_argument(
        "--rated-kw",
        action="append",
        default=[],
        type=_rating,
        metavar="SERIES=KW",
        help="input while running, for a meter that logs on and off, or running time",
    )
    settings.add_argument(
        "--meters",
        action=BooleanOptionalAction,
        help="use meters, trends and irradiance (the default), or not",
    )
    settings.add_argument(
        "--baseline-map",
        action="append",
        default=[],
        metavar="ZONE=SERIES",
        help="the same for the baseline logs, where their series have other names",
    )
    settings.add_argument(
        "--baseline-method",
        choices=("replay", "profile", "log"),
        help="replay the thermostats, use a typical day, or use a log of the same times",
    )
    settings.add_argument(
        "--off-days",
        type=_days,
        nargs="+",
        action="extend",
        metavar="DAY",
        help="days of normal control within the log, as 2024-01-31 or 2024-01-29..2024-01-31",
    )
    settings.add_argument(
        "--exclude-days",
        type=_days,
        nargs="+",
        action="extend",
        metavar="DAY",
        help="days that count neither as pilot nor as off days, written like --off-days",
    )
    settings.add_argument(
        "--period",
        type=_period,
        metavar="FIRST..LAST",
        help="count savings only between these local dates or times, such as 2024-01-29T09:00..2024-02-11",
    )
    settings.add_argument("--typical-year", **_TYPICAL_YEAR)
    settings.add_argument("--physics", choices=("air", "surfaces"), help="the building's model")
    number: dict[str, Any] = {"type": _number, "metavar": "NUMBER"}
    claim = settings.add_mutually_exclusive_group().add_argument
    claim("--claimed-savings", help="money metered or reported for the controlled zones", **number)
    claim("--claimed-percent", help="the same, in percent of their baseline", **number)
    claim("--claimed-kwh", help="the same, in kWh", **number)
    settings.add_argument("--emissions-kg-per-kwh", help="CO2 emission factor of electricity", **number)
    settings.add_argument("--outdoor-c", help="typical outdoor temperature, where none is logged", **number)
    _reader_overrides(command)
    output = _output(command, tables=True)
    output.add_argument("--report", type=Path, metavar="FILE", help="write the HTML report")
    output.add_argument(
        "--save-project", type=Path, metavar="FILE", help="write the project as used, with these flags in it"
    )


def _inspect(command: ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV, Excel or EPW file")
    _reader_overrides(command)
    _output(command)


def _plan(command: ArgumentParser) -> None:
    _project(command)
    command.add_argument(
        "--size", type=int, metavar="M", help="also give the best set of M zones and its sensors"
    )
    command.add_argument(
        "--claimed-percent",
        type=_number,
        metavar="P",
        help="also check a claim that the controlled zones saved P percent, with no logs",
    )
    add = command.add_argument_group("trial calendar (each of these implies --trial)").add_argument
    add("--trial", action="store_true", help="also plan on and off days, weeks and instruments")
    add("--start", type=_day, metavar="DAY", help="its first day (default: the period's)")
    add("--weeks", type=int, metavar="N", help="its length (default: as long as is needed)")
    add("--seed", type=_seed, metavar="N", help="draws the order of the blocks (default: 0)")
    file: dict[str, Any] = {"type": Path, "metavar": "FILE"}
    add("--csv", help="write the calendar with a row for each day", **file)
    add("--ics", help="write the calendar as iCalendar events", **file)
    add("--save-project", help="write the project with the trial's zones and off days", **file)
    _output(command)


def _import(command: ArgumentParser) -> None:
    add = command.add_argument
    add("model", type=Path, metavar="MODEL", help="a gbXML, IDF or epJSON file")
    add("--output", type=Path, metavar="PROJECT", help="write the project; otherwise only show what was read")
    add("--overwrite", action="store_true", help="let --output replace a file that exists")
    add("--merge-spaces", action="store_true", help="make one zone of each thermal zone of a gbXML model")
    add("--keep-adiabatic", action="store_true", help="do not join floors that the model left adiabatic")
    _output(command)


def _project(command: ArgumentParser) -> None:
    command.add_argument("project", type=Path, metavar="PROJECT", help="a project file (.toml or .zip)")


def _output(command: ArgumentParser, tables: bool = False) -> Any:
    output = command.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print one JSON object, in SI units")
    units = output.add_mutually_exclusive_group()
    shared: dict[str, Any] = {"dest": "unit_system", "action": "store_const", "default": "SI"}
    units.add_argument("--si", const="SI", help="show SI units (the default)", **shared)
    units.add_argument("--ip", const="IP", help="show inch-pound units", **shared)
    if tables:
        output.add_argument("--csv", type=Path, metavar="FILE", help="write the results as CSV")
        output.add_argument("--series", type=Path, metavar="FILE", help="write the time series as CSV")
    return output


def _reader_overrides(command: ArgumentParser) -> None:
    add = command.add_argument_group("how to read the files, where they do not say").add_argument
    add("--timezone", metavar="ZONE", help="clock of stamps without an offset, such as America/Chicago")
    add("--date-order", type=str.lower, choices=("dmy", "mdy", "ymd"), help="order of day, month and year")
    add("--year", type=int, help="year of the first row, if the dates lack one")
    add("--unit", type=str.upper, help="C, F or K, or C/10 for tenths, for temperatures that state none")
    add(
        "--series-unit",
        action="append",
        default=[],
        metavar="SERIES=UNIT",
        help="read one series in a unit such as F, kW, kWh, therm or cfm, whatever it states; "
        "FILE: SERIES=UNIT for one of several files",
    )
    add("--encoding", metavar="NAME", help="text encoding, such as utf-8 or cp1252")
    add("--separator", type=_separator, metavar="NAME", help="comma, semicolon, tab, bar or space")
    add("--decimal", choices=(".", ","), metavar="MARK", help='decimal mark, "." or ","')
    add("--sheet", metavar="NAME", help="sheet of a workbook")
    add("--change-of-value", choices=("yes", "no"), help="whether a value holds until the next row")
    add("--stamps", choices=("start", "end"), help="whether a meter's stamp starts or ends its interval")
    add("--cumulative", choices=("yes", "no"), help="whether energy is a register's running total")
    add("--gas-kwh-per-m3", type=_number, metavar="NUMBER", help="heat content of gas metered by volume")


class _ShowVersion(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from ..report.version import version

        console.show(f"crosszone {version()}")
        parser.exit()


def _number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f'"{text}" is not a number. Write one such as 12.5, without a unit')


def _rating(text: str) -> tuple[str, float]:
    series, _, kw = text.rpartition("=")
    if not series:
        raise ArgumentTypeError(f'"{text}" names no series. Write one such as "Office heater=1.5"')
    return series, _number(kw)


def _period(text: str) -> dict[str, str]:
    """The project judges the dates."""
    first, dots, last = text.partition("..")
    return {key: end for key, end in (("first", first), ("last", last if dots else first)) if end}


def _separator(text: str) -> str:
    if (separator := _SEPARATORS.get(text.lower(), text)) not in _SEPARATORS.values():
        raise ArgumentTypeError(f'"{text}" is not a separator. Give comma, semicolon, tab, bar or space')
    return separator


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f'"{text}" is not a seed. Give a whole number from 0 up')
    return int(text)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a day. Write one such as 2024-01-31') from None


def _days(text: str) -> list[date]:
    first, _, last = text.partition("..")
    start, end = _day(first), _day(last or first)
    if not 0 <= (end - start).days < 1000:
        raise ArgumentTypeError(f'"{text}" runs backwards or is too long. Give the first day, then the last')
    return [start + timedelta(days) for days in range((end - start).days + 1)]
