"""A typical year for any place, from the European Commission's PVGIS. Crosszone's only outside request."""

import os

import numpy as np
import pandas as pd

from ...messages import InputError
from ...project.operation import Site
from ..timeline import standard_offset_hours
from .epw_text import HOURS, epw_text

SETTING = "CROSSZONE_PVGIS"
"""The environment variable that holds another address for the service, or "off"."""
_ADDRESS = "https://re.jrc.ec.europa.eu/api/"
_ELSEWHERE = "Download an EPW file from climate.onebuilding.org or energyplus.net/weather, and upload it."
_TIMEOUT_S = 30
_OWN_CLOCK_HOURS = 1.7
"""Nearly all places keep a standard time this close to that of the sun."""
_MAGNUS = 17.62, 243.12


def address() -> str | None:
    """None where the server's owner has switched the request off."""
    stated = os.environ.get(SETTING, "").strip() or _ADDRESS
    return stated.rstrip("/") + "/" if stated.startswith(("http://", "https://")) else None


def fetch_typical_year(site: Site, timezone: str) -> bytes:
    """An EPW file in the standard time of `timezone`, or of the longitude if that zone is not the place's.

    Only the latitude and the longitude are sent.
    """
    from pvlib.iotools import get_pvgis_tmy

    if (url := address()) is None:
        raise InputError(f"This server does not fetch weather. {_ELSEWHERE}", id="pvgis_failed")
    offset = standard_offset_hours(timezone)
    if abs((offset - site.longitude_deg / 15 + 12) % 24 - 12) > _OWN_CLOCK_HOURS:
        offset = round(site.longitude_deg / 15)
    try:
        # Older versions of pvlib return the inputs apart, and later ones within the metadata.
        data, *rest = get_pvgis_tmy(site.latitude_deg, site.longitude_deg, url=url, timeout=_TIMEOUT_S)
        location = (rest[-2] if len(rest) > 1 else rest[0]["inputs"])["location"]
        year = _on_local_hours(data, offset, float(location.get("irradiance_time_offset", 0)))
        elevation_m = float(location["elevation"])
    except OSError as failure:
        # pvlib passes on PVGIS's own reason, such as a place at sea, as an HTTPError without a response.
        explained = type(failure).__name__ == "HTTPError" and getattr(failure, "response", None) is None
        why = f"PVGIS says: {str(failure)[:200].rstrip('.')}" if explained else "PVGIS did not answer"
        raise InputError("{why}. {remedy}", id="pvgis_failed", why=why, remedy=_ELSEWHERE) from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"PVGIS sent no whole year. {_ELSEWHERE}", id="pvgis_failed") from None
    return epw_text("PVGIS", site.latitude_deg, site.longitude_deg, offset, elevation_m, year).encode()


def _on_local_hours(data: pd.DataFrame, utc_offset: float, sun_offset: float) -> pd.DataFrame:
    """PVGIS's rows are the hours of a year in UTC. Its sun is that of `sun_offset` hours after the stamp."""

    def at(column: str, hours_after_start: float) -> np.ndarray:
        hours = np.arange(len(HOURS))
        values = data[column].to_numpy(dtype=float)
        if not np.isfinite(values).all():
            raise ValueError(column)
        return np.interp(hours + hours_after_start - utc_offset, hours, values, period=len(hours))

    year = {name: at(name, 0.5 - sun_offset).clip(0) for name in ("ghi", "dni", "dhi")}
    year |= {name: at(name, 1) for name in ("temp_air", "wind_speed")}
    (b, c), air_c = _MAGNUS, year["temp_air"]
    vapour = np.log(at("relative_humidity", 1).clip(1, 100) / 100) + b * air_c / (c + air_c)
    return pd.DataFrame(year | {"temp_dew": c * vapour / (b - vapour)})
