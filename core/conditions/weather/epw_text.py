"""A typical year as an EPW file, with only the fields that Crosszone reads."""

import pandas as pd

HOURS = pd.date_range("1990-01-01", periods=8760, freq="h")
"""The start of each row's hour, in the site's standard time."""


def epw_text(
    place: str, latitude: float, longitude: float, utc_offset: float, elevation_m: float, year: pd.DataFrame
) -> str:
    """`year` has pvlib's column names, and a row for each of `HOURS`.

    Temperatures stand at the hour's end, and irradiance is the mean over it.
    """
    lines = [
        f"LOCATION,{place},-,-,-,-,{latitude:g},{longitude:g},{utc_offset:g},{elevation_m:g}",
        "DATA PERIODS,1,1,Data,Monday,1/1,12/31",
    ]
    lines += [
        f"{start.year},{start.month},{start.day},{start.hour + 1},0,,{row.temp_air:.1f},{row.temp_dew:.1f}"
        f",,,,,,{row.ghi:.0f},{row.dni:.0f},{row.dhi:.0f},,,,,,{row.wind_speed:.1f}"
        for start, row in zip(HOURS, year.itertuples(), strict=True)
    ]
    return "\n".join(lines) + "\n"
