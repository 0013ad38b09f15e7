"""Logs, meters, weather and tariffs in; tidy UTC series and notices out. Readers take bytes, never paths."""

from .frame import read_frame
from .intervals import Intervals
from .limits import MAX_FILE_BYTES
from .log import read_log
from .rates import RateSeries, read_rates
from .series import Kind, Log, Series
from .source import AmbiguousInput
from .urdb import UrdbTariff, read_urdb
from .weather import WeatherFile, read_weather

__all__ = [
    "MAX_FILE_BYTES",
    "AmbiguousInput",
    "Intervals",
    "Kind",
    "Log",
    "RateSeries",
    "Series",
    "UrdbTariff",
    "WeatherFile",
    "read_frame",
    "read_log",
    "read_rates",
    "read_urdb",
    "read_weather",
]
