"""How a gbXML space is used: its thermostat, gains, infiltration and ventilation."""

import re
from collections import defaultdict
from xml.etree.ElementTree import Element

import numpy as np

from ..model import NO_COOLING_C, NO_HEATING_C, SENSIBLE_SHARE, Account, Space
from ..weeks import QUARTERS, Weeks, constant, day_of, months_within
from .document import Document, celsius, number

_DAY_TYPES = {
    "All": range(7),
    "Weekday": range(5),
    "Weekend": range(5, 7),
    "WeekendOrHoliday": range(5, 7),
    **{day: range(at, at + 1) for at, day in enumerate(("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"))},
}
"""From the general to the particular, which overrides it."""
_OFFICE_HOURS = np.full((12, 7, QUARTERS), 0.1)
_OFFICE_HOURS[:, :5, 4 * 8 : 4 * 18] = 0.9
_UNSCHEDULED = "Loads without a schedule run at 90% on weekdays from 08:00 to 18:00, else at 10%: in {names}."
_PERSON_W = 120.0
_LEAK_M3_PER_S_M2 = 1.93e-4
"""The 0.038 cfm per ft² of outer wall that Revit writes by default."""
_TIGHTNESS = {"Tight": 0.5, "Loose": 2.0}
_BLOWER_DOOR_TO_NATURAL = 20
_LEAK_M_PER_S = 0.65
"""Sherman and Grimsrud's model of one sheltered storey, in a wind of 4 m/s and 10 K from outdoors."""


class Loads:
    def __init__(
        self, document: Document, account: Account, placed: list[tuple[Element, Element]], spaces: list[Space]
    ) -> None:
        """`placed` has the element of each of the `spaces`, and of its building."""
        self._document, self._account = document, account
        self._volumes_m3: dict[Element, float] = defaultdict(float)
        self._zone_areas_m2: dict[str | None, float] = defaultdict(float)
        for (element, building), space in zip(placed, spaces, strict=True):
            self._volumes_m3[building] += space.volume_m3 or 0.0
            self._zone_areas_m2[element.get("zoneIdRef")] += space.area_m2 or 0.0
        self._schedules: dict[Element, Weeks] = {}

    def read(self, element: Element, building: Element, space: Space, outer_wall_m2: float) -> None:
        zone = self._document.find("Zone", element.get("zoneIdRef"))
        zone = Element("Zone") if zone is None else zone
        self._thermostat(element, zone, space)
        self._gains(element, space)
        self._infiltration(element, building, space, outer_wall_m2)
        self._ventilation(element, zone, space)

    def _schedule(self, id: str | None) -> Weeks | None:
        document = self._document
        if (schedule := document.find("Schedule", id)) is None:
            return None
        if schedule not in self._schedules:
            year = np.full((12, 7, QUARTERS), np.nan)
            for span in schedule.iterfind("YearSchedule"):
                first, last = _date(span, "BeginDate", (1, 1)), _date(span, "EndDate", (12, 31))
                for reference in span.iterfind("WeekScheduleId"):
                    week = document.find("WeekSchedule", reference.get("weekScheduleIdRef"))
                    year[months_within(first, last)] = np.nan if week is None else self._week(week)
            self._schedules[schedule] = year
        year = self._schedules[schedule]
        return None if np.isnan(year).all() else np.where(np.isnan(year), np.nanmin(year), year)

    def _week(self, week: Element) -> np.ndarray:
        values = np.full((7, QUARTERS), np.nan)
        for kind, days in _DAY_TYPES.items():
            for reference in week.iterfind(f"Day[@dayType='{kind}']"):
                day = self._document.find("DaySchedule", reference.get("dayScheduleIdRef"))
                if day is not None and (
                    texts := [value.text or "0" for value in day.iterfind("ScheduleValue")]
                ):
                    until = (
                        (1440 * at / len(texts), number(day, it, "value")) for at, it in enumerate(texts, 1)
                    )
                    values[days] = day_of(until)
        return values

    def _thermostat(self, element: Element, zone: Element, space: Space) -> None:
        condition = element.get("conditionType", "").lower()
        stated = []
        for service in ("heat", "cool"):
            design = self._document.value(zone, f"Design{service.title()}T", "temperatureUnit")
            setpoints = self._schedule(zone.get(f"{service}SchedIdRef"))
            if setpoints is not None and setpoints.max() > 1:
                # Green Building Studio writes °F in these, whatever the file's unit.
                unit = self._document.root.get("temperatureUnit", "C")
                stated.append(celsius(setpoints, "F" if unit == "C" and setpoints.min() > 45 else unit))
            else:
                stated.append(constant(design) if design else None)
        space.heating_c, space.cooling_c = stated
        if re.search("heat|cool|vent|unconditioned", condition):
            condition = "" if condition.startswith(("un", "no")) else condition
            space.conditioned = "heat" in condition or "cool" in condition
            space.heating_c = space.heating_c if "heat" in condition else constant(NO_HEATING_C)
            space.cooling_c = space.cooling_c if "cool" in condition else constant(NO_COOLING_C)
        elif element.get("spaceType") == "Plenum" or space.area_m2 == 0 or self._has_no_equipment(zone):
            space.conditioned = False
        elif any(setpoints is not None for setpoints in stated):
            space.conditioned = True

    def _has_no_equipment(self, zone: Element) -> bool:
        ids = [reference.get("zoneHVACEquipmentIdRef") for reference in zone.iterfind("ZoneHVACEquipmentId")]
        units = [unit for id in ids if (unit := self._document.find("ZoneHVACEquipment", id)) is not None]
        return {unit.get("zoneHVACEquipmentType") for unit in units} == {"UnConditioned"}

    def _gains(self, element: Element, space: Space) -> None:
        value, area = self._document.value, space.area_m2 or 0.0
        people = value(element, "PeopleNumber") or 0.0
        by_area = any("PerPerson" in it.get("unit", "") for it in element.findall("PeopleNumber"))
        space.people = area / people if by_area and people else people
        total = value(element, "PeopleHeatGain[@heatGainType='Total']") or _PERSON_W
        sensible = value(element, "PeopleHeatGain[@heatGainType='Sensible']") or total * SENSIBLE_SHARE
        for use, watts in (
            ("light", (value(element, "LightPowerPerArea") or 0.0) * area),
            ("equipment", (value(element, "EquipPowerPerArea") or 0.0) * area),
            ("people", space.people * sensible),
        ):
            if watts:
                space.gains_w = space.gains_w + watts * self._share(element, use, space)

    def _share(self, element: Element, use: str, space: Space) -> Weeks:
        if (share := self._schedule(element.get(f"{use}ScheduleIdRef"))) is None:
            self._account.assumed("office_hours", _UNSCHEDULED, space.name)
            return _OFFICE_HOURS
        return share / 100 if share.max() > 10 else share

    def _parameter(self, element: Element, name: str) -> float | None:
        """Revit states some of a space's flows by name, with the unit beside the value."""
        parameter = element.find(f"AnalysisParameter[Name='{name}'][@unit]")
        if parameter is None or (value := self._document.value(parameter, "ParameterValue")) is None:
            return None
        return value * self._document.scale(element, parameter.get("unit", ""))

    def _infiltration(self, element: Element, building: Element, space: Space, outer_wall_m2: float) -> None:
        flows = element.findall("InfiltrationFlow") + building.findall("InfiltrationFlow")
        natural = next(
            filter(None, (self._tested_changes(flow, element, building, space) for flow in flows)), 0.0
        )
        if changes := self._document.value(element, "AirChangesPerHour") or natural:
            space.infiltration_m3_per_s = changes * (space.volume_m3 or 0.0) / 3600
            return
        if (per_m2 := self._parameter(element, "InfiltrationFlowPerArea")) is None:
            tightness = next((flow.get("type", "") for flow in flows if flow.get("type")), "")
            per_m2 = _LEAK_M3_PER_S_M2 * _TIGHTNESS.get(tightness, 1.0)
            sentence = (
                "Infiltration is a usual rate for the area of outer wall where none is stated: {names}."
            )
            self._account.assumed("infiltration", sentence, space.name)
        space.infiltration_m3_per_s = per_m2 * outer_wall_m2

    def _tested_changes(self, flow: Element, element: Element, building: Element, space: Space) -> float:
        """Natural air changes an hour, from a blower door's air changes, flow or leakage area."""
        if not (tested := self._document.value(flow, "BlowerDoorValue")):
            return 0.0
        unit = next(flow.iterfind("BlowerDoorValue")).get("unit", "ach").lower()
        if unit in ("ach", "airchangesperhour"):
            # A blower door's 50 Pa drives at least one air change even in a very tight building.
            return tested / _BLOWER_DOOR_TO_NATURAL if tested >= 1 else tested
        volume_m3 = space.volume_m3 if flow in element else self._volumes_m3[building]
        if not unit.startswith("square"):
            return tested / _BLOWER_DOOR_TO_NATURAL * 3600 / (volume_m3 or np.inf)
        sentence = "A blower door's area is a leakage area, which air passes at {speed} m/s: in {names}."
        self._account.assumed("leakage_area", sentence, space.name, speed=_LEAK_M_PER_S)
        return tested * _LEAK_M_PER_S * 3600 / (volume_m3 or np.inf)

    def _ventilation(self, element: Element, zone: Element, space: Space) -> None:
        sizes = {"OAFlowPerPerson": space.people, "OAFlowPerArea": space.area_m2 or 0.0}
        # A space's two rates are meant to be added, but a zone's are often one flow stated twice.
        share_of_zone = (space.area_m2 or 0.0) / (self._zone_areas_m2[element.get("zoneIdRef")] or np.inf)
        flow: Weeks | float = sum(
            (self._parameter(element, rate) or 0.0) * size for rate, size in sizes.items()
        ) or max(
            (self._document.value(zone, rate) or 0.0) * size
            for rate, size in (sizes | {"OAFlowPerZone": share_of_zone}).items()
        )
        if flow and space.conditioned is not False:
            running, damper = (self._schedule(zone.get(f"{what}SchedIdRef")) for what in ("fan", "outAir"))
            if damper is not None:
                flow, running = (
                    flow * (damper / 100 if damper.max() > 10 else damper),
                    constant(1) if running is None else running,
                )
            elif running is None:
                present = self._share(element, "people", space)
                running = present - (present.min() if present.max() > present.min() else 0)
            space.ventilation_m3_per_s = flow * (running > 0)


def _date(span: Element, tag: str, usual: tuple[int, int]) -> tuple[int, int]:
    found = re.search(r"\d{4}-(\d\d)-(\d\d)", span.findtext(tag, ""))
    return (int(found[1]), int(found[2])) if found else usual
