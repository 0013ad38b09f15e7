"""`crosszone inspect`: how a file is read."""

from argparse import Namespace

from ..messages.units import UNIT_SYSTEMS
from ..readers import read_log
from ..report.log_tables import reading_table, series_table
from . import console
from .notices import warn
from .reading import content_of, log_names, overridden


def run(options: Namespace) -> None:
    units = UNIT_SYSTEMS[options.unit_system]
    name = log_names([options.file])[options.file]
    log = read_log(content_of(options.file, name), name, overridden(None, options, name, [name]))
    warn(log.all_notices, units, flags=True)
    if options.json:
        console.show_json(log.to_dict())
    else:
        none = (
            None
            if log.temperatures or any(series.intervals for series in log.series)
            else "It holds no air temperatures or meters."
        )
        console.show(log.name, reading_table(log), series_table(log, units), none)
