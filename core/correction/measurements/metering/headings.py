"""What the heading of a meter or a trend says. One unknown word is enough to leave a series to the user.

"Kitchen power" is the kitchen's HVAC. "Kitchen duct gain" and "Kitchen lighting power" are not.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ....project.fabric import ELECTRICITY
from ....project.meters import DELIVERED_HEAT, MeterMatch, Use
from ....project.read_options import series_unit
from ....project.schema import Project
from ....readers.tables.units import is_unit
from ....readers.tables.vocabulary import any_of, words

_BRACKETED = re.compile(r"[(\[]\s*([^()\[\]\s,]+)[^()\[\]]*[)\]]")
_LONGEST_HEADING = 40

_ANY_SERIES = any_of(r"zone|zn|room|rm|mean|avg|average|value|present|hourly|time ?step|rate|of|for|the")
_ANY_METER = any_of(
    r"(sub ?)?meter(ed)?|power|pwr|energy|consumption|use|usage|demand|input|total|active|real|reading|and"
    r"|register|cumulative|counter|interval|run ?time|on off|on|status|state|stage \d|[km]? ?wh?|therms?|btu"
    r"|leistung|energie|verbrauch|zahler|puissance|consommation|compteur"
)
_FUELS = {
    ELECTRICITY: any_of(r"electric\w*|elec|strom"),
    "gas": any_of(r"(natural )?gas"),
    "oil": any_of(r"(fuel )?oil"),
    "propane": any_of(r"propane|lpg"),
    DELIVERED_HEAT: any_of(r"thermal|(?:(?<=heat )|(?<=heating )|(?<=cooling ))(delivered|output)"),
}
_EQUIPMENT = any_of(r"heat ?pump|(mini ?)?split|unit|rtu|ahu|ptac|vrf|compressor|fan coil|fcu")
_USES: dict[Use, re.Pattern[str]] = {
    "heating": any_of(r"(re|aux )?heat(ing|er)?s?|htg|boiler|furnace|radiator|baseboard|heizung|chauffage"),
    "cooling": any_of(r"cool(ing)?|clg|chiller|air conditioner"),
    "fans": any_of(r"(supply )?(fans?|blower)"),
    "all": any_of(r"hvac"),
}
_BUILDING = any_of(r"(whole )?(building|house|home|site)|mains?|facility|utility|grid( import)?")
_TRENDS = {
    "outdoor airflow": r"(outdoor|outside|fresh|oa) (air ?)?flow|oa cfm",
    "supply airflow": r"((supply|discharge|primary|sa|da|vav|box) )?((air ?)?(mass |volume )?flow|cfm)",
    "supply air temperature": r"(supply|discharge)( air)?( temp\w*| t)?|[sd]at|[sd]a t(emp\w*)?",
    "reheat delivered": r"reheat( coil)?( delivered| output| power| energy)?",
    "humidity": r"(air )?(relative )?(humidity|rh)",
}
_FLOW_UNIT = any_of(r"(?<=flow )(cfm|kg s|l s|lps|m 3 [hs])$")


@dataclass(frozen=True)
class Subject:
    name: str
    is_system: bool


class Headings:
    """Reads headings against one project's zones and systems."""

    def __init__(self, project: Project) -> None:
        subjects = [Subject(system.name, True) for system in project.systems]
        subjects += [Subject(name, False) for name in project.zone_names]
        self._subjects = {_spelling(words(subject.name).split()): subject for subject in subjects}

    def meter(self, heading: str) -> MeterMatch | None:
        """What a meter of that name covers. Its fuel is absent unless the name gives one."""
        for subjects, rest in self._readings(heading):
            if match := _meter(subjects, rest):
                return match
        return None

    def trend(self, heading: str) -> tuple[Subject, str] | None:
        """The zone or system, and the quantity."""
        for subjects, rest in self._readings(heading):
            rest = " ".join(_FLOW_UNIT.sub("", rest).split())
            for quantity, pattern in _TRENDS.items():
                if len(subjects) == 1 and re.fullmatch(pattern, rest):
                    return subjects[0], quantity
        return None

    def _readings(self, heading: str) -> Iterator[tuple[list[Subject], str]]:
        """Ways to split it into subjects and other words: one subject, several, then none."""
        # As written first, since what looks like a unit may be part of a name such as "Office (C)".
        for text in dict.fromkeys((heading, _BRACKETED.sub(_unless_unit, heading))):
            tokens = words(text).split()[:_LONGEST_HEADING]
            spans = [
                (start, start + length)
                for length in range(len(tokens), 0, -1)
                for start in range(len(tokens) - length + 1)
                if _spelling(tokens[start : start + length]) in self._subjects
            ]
            apart: list[tuple[int, int]] = []
            for start, end in spans:
                if all(end <= first or start >= last for first, last in apart):
                    apart.append((start, end))
            for chosen in (*([span] for span in spans), sorted(apart), []):
                named = [self._subjects[_spelling(tokens[start:end])] for start, end in chosen]
                rest = [word for at, word in enumerate(tokens) if not any(a <= at < b for a, b in chosen)]
                yield list(dict.fromkeys(named)), " ".join(_ANY_SERIES.sub(" ", " ".join(rest)).split())


def meter_label(match: MeterMatch) -> str:
    """A heading that would be read as this match, such as "Office + Hall heating gas meter"."""
    subject = match.system or " + ".join(match.zones) or {"hvac": "HVAC"}.get(match.covers, match.covers)
    use = {"all": "", "fans": "fan"}.get(match.use, match.use)
    fuel = "thermal" if match.fuel == DELIVERED_HEAT else match.fuel
    return " ".join(filter(None, (subject, use, fuel, "meter")))


def _unless_unit(brackets: re.Match[str]) -> str:
    return " " if is_unit(brackets[1]) or series_unit(brackets[1]) else brackets[0]


def _spelling(tokens: Sequence[str]) -> str:
    """The same for "LivingRoom" and "LIVINGROOM", but not for "Space 1-1" and "Space 11"."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(tokens))


def _meter(subjects: list[Subject], rest: str) -> MeterMatch | None:
    def took(pattern: re.Pattern[str]) -> bool:
        nonlocal rest
        rest, count = pattern.subn(" ", rest)
        return count > 0

    fuels = [fuel for fuel, pattern in _FUELS.items() if took(pattern)]
    equipment = took(_EQUIPMENT)
    uses = [use for use, pattern in _USES.items() if took(pattern)]
    building = took(_BUILDING)
    took(_ANY_METER)
    named: list[Use] = [use for use in uses if use != "all"]
    if rest.strip() or len(fuels) > 1 or len(named) > 1:
        return None
    use: Use = named[0] if named else "all"
    fuel = fuels[0] if fuels else None
    if not subjects:
        # "Heat pump power" may be one zone's unit, or all of them.
        if equipment or not (uses or building):
            return None
        return MeterMatch(covers="hvac" if uses else "building", use=use, fuel=fuel)
    if building or (len(subjects) > 1 and any(subject.is_system for subject in subjects)):
        return None
    if subjects[0].is_system:
        return MeterMatch(covers="system", system=subjects[0].name, use=use, fuel=fuel)
    return MeterMatch(zones=tuple(subject.name for subject in subjects), use=use, fuel=fuel)
