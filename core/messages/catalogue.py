"""Each warning's level and meaning. `python -m core.messages.catalogue` prints the manual's list of them."""

from typing import Literal

Level = Literal["note", "caution", "blocking"]
LEVELS: tuple[Level, ...] = ("note", "caution", "blocking")

CATALOGUE: dict[Level, dict[str, str]] = {
    "blocking": {
        "pilot_elsewhere": "Another zone follows the off days, and the pilot zones do not",
        "off_days_doubtful": "The temperatures follow the off days far better a day or two earlier or later",
        "unusual_days": "On some days most other zones were set back too, or the pilot's meter was far "
        "from its prediction. A single day of the second kind is a caution",
        "plan_scale_doubtful": "The meters read a fraction of what the plan needs, as if it were in feet",
    },
    "caution": {
        "estimates_disagree": "The on/off test contradicts the model, and the figure follows the test",
        "not_distinguishable_from_zero": "The interval includes zero",
        "logger_untied": "A pilot zone's sensor offset is unknown",
        "logger_shifted": "A pilot zone's reading stepped between one run of off days and the next",
        "baseline_differs": "The log contradicts the stated setpoints, or the off days contradict each other",
        "off_day_test_failed": "The placebo test finds over a tenth of the savings, beyond its scatter",
        "mode_inferred": "The logs often leave open whether a zone heated or cooled",
        "neighbours_unlogged": "A zone beside the pilot has no readings, so its thermostat stands in",
        "outdoor_missing": "There is no outdoor log, so a typical value stands in",
        "air_physics": "The project uses the paper's physics, which suits an idealised building",
        "demand_charge_left_out": "The savings leave out the tariff's demand charges",
        "fit_poor": "The calibration predicts held-out days poorly, and is set aside",
        "fit_not_converged": "The calibration found no minimum, and is set aside",
        "fit_far_from_stated": "The pilot's heat loss, or a factor, is far from that entered. No narrowing",
        "meter_scale_doubtful": "All the priors together speak against one meter's scale. No narrowing",
        "meter_wrongly_scaled": "A meter is off by over three times, and is left out",
        "meter_wrongly_timed": "A meter fits far better at another hour, and is left out",
        "meter_swapped": "A meter fits another zone far better, and is left out",
        "meter_unrelated": "A meter does not follow its zones, and is left out",
        "meter_flat": "A meter's reading never changes, and it is left out",
        "meter_too_short": "A meter has too few readings, and is left out",
        "meter_too_coarse": "A meter is read less than once a day, and is left out",
        "meter_stuck": "A meter repeats a reading while the heat balance changes. Those hours are left out",
        "fit_needs_system": "The logs show fans that no system describes, or an air handler has no airflows",
        "fit_needs_weather": "A calibration needs an outdoor log",
        "fit_log_too_short": "A calibration needs three days",
    },
    "note": {
        "setpoint_offset": "A sensor reads over 0.25 K from its thermostat, which is allowed for",
        "setpoints_inferred": "When the pilot's equipment ran is inferred, as no setpoints are logged",
        "starts_mid_pilot": "The log starts away from the baseline, so a periodic steady state is assumed",
        "stored_heat": "The building ends colder or warmer than the baseline",
        "hours_not_claimed": "A pilot zone has a gap of over 6 hours",
        "neighbour_drift": "Other zones often lie outside their setpoints, which is allowed for",
        "fit_door_found": "Two zones exchange clearly more heat than drawn",
        "fit_without_sun": "There is no irradiance, so the calibration guesses the sun from the time of day",
        "meter_standby": "A meter's standby is left out of the calibration",
        "meter_gaps": "A meter covers only part of the log",
        "gaps_filled": "Gaps of up to 6 hours were filled",
        "long_gaps": "Longer gaps were left as they are",
        "files_joined": "Several files were joined into one series",
        "stamps_assumed": "Each time was taken as the start, or the end, of its interval",
        "typical_year": "The weather is a typical year's",
        "synthetic_weather": "The weather is made up",
    },
}
_LEVEL_OF = {name: level for level, meanings in CATALOGUE.items() for name in meanings}


def level_of(warning_id: str) -> Level:
    """Those about files and projects that are not listed are cautions."""
    return _LEVEL_OF.get(warning_id, "caution")


def as_markdown() -> str:
    rows = (
        f"| {level.capitalize()} | `{name}` | {meaning} |"
        for level, meanings in CATALOGUE.items()
        for name, meaning in meanings.items()
    )
    return "\n".join(["| Level | Id | Meaning |", "|---|---|---|", *rows])


if __name__ == "__main__":
    print(as_markdown())
