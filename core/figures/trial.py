"""A planned trial as a calendar, as tables and in words."""

from ..messages import Message, Quantity
from ..messages.table import Table
from ..messages.units import PERCENT
from ..planning.trial.calendar import MAX_WEEKS, Calendar
from ..planning.trial.design import DAILY_SCATTER, REHEARSALS, SUREST, Trial
from ..planning.trial.rehearsal import LOG_MINUTES, NOISE_K
from . import svg
from .style import BASELINE, EXPERIMENT
from .verdict import money

_CELL_WIDTH, _CELL_HEIGHT, _HEADING = 72, 46, 22
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def chance_text(trial: Trial) -> str:
    if is_out_of_season(trial):
        return "Not known"
    return PERCENT.format(trial.chance) + " or more" * (trial.chance >= SUREST)


def is_out_of_season(trial: Trial) -> bool:
    return any(notice.id == "weather_out_of_season" for notice in trial.warnings)


def trial_in_words(trial: Trial) -> str:
    if is_out_of_season(trial):
        return "The project's weather is of another season, so it cannot tell how long this trial must run."
    weeks, amount = trial.calendar.weeks, money(abs(trial.expected_savings), trial.currency)
    low, high = (money(end, trial.currency) for end in (trial.interval.low, trial.interval.high))
    if trial.weeks_by_meter_alone is None:
        return "The building would save nothing, so no trial can show savings. Try other zones."
    if trial.expected_savings < 0:
        return f"In {weeks} weeks the building would lose {amount}; the logs would give {low} to {high}."
    facts = f"The building would save {amount}, and the logs would give about {low} to {high}."
    if trial.stands_clear:
        return f"{weeks} weeks are enough to tell the savings from zero. {facts}"
    doubt = trial.largest_doubt
    remedy = f", or {doubt.remedy}" * bool(doubt.remedy)
    return (
        f"Temperature logs of {weeks} weeks may not tell the savings from zero. {facts} Move the setpoints "
        f'further, or choose other zones{remedy}: the largest uncertainty is "{doubt.input}".'
    )


def meter_alone_in_words(trial: Trial) -> str:
    weeks = trial.weeks_by_meter_alone
    if weeks is None:
        return ""
    length = "over a year" if weeks > MAX_WEEKS else f"about {max(weeks, 2)} weeks"
    return (
        f"Without loggers, comparing on and off days on a meter of all the HVAC would take {length}, "
        f"if its days scatter by {DAILY_SCATTER:.0%} after allowing for the weather."
    )


def basis_in_words() -> Message:
    return Message(
        "The chance comes from {count} trials simulated on this calendar in the project's weather, and then "
        "corrected from the needed logs alone. Each drew the fabric and the loggers' offsets from the "
        "project's ranges, with readings every {minutes} minutes that scatter by {noise}.",
        count=REHEARSALS,
        minutes=LOG_MINUTES,
        noise=Quantity(NOISE_K, "temperature_difference", ".2g"),
    )


def block_table(calendar: Calendar) -> Table:
    rows = [
        ("On" if one.on else "Off", f"{one.first:%a %Y-%m-%d}", f"{one.last:%a %Y-%m-%d}", str(len(one.days)))
        for one in calendar.blocks
    ]
    return Table(("Pilot", "First day", "Last day", "Days"), rows, "lllr")


def instrument_table(trial: Trial) -> Table:
    rows = [
        (one.what, ", ".join(one.where), "Needed" if one.needed else "Advised", one.why)
        for one in trial.instruments
    ]
    return Table(("What", "Where", "Priority", "Why"), rows)


def calendar_picture(calendar: Calendar) -> str:
    """A row for each week. Words as well as colours tell on from off."""
    parts = [svg.text((column + 0.5) * _CELL_WIDTH, 14, name, 13) for column, name in enumerate(_WEEKDAYS)]
    for block in calendar.blocks:
        for day in block.days:
            row, column = divmod((day - calendar.start).days + calendar.start.weekday(), 7)
            x, y = column * _CELL_WIDTH, _HEADING + row * _CELL_HEIGHT
            colour, opacity = (EXPERIMENT, 0.45) if block.on else (BASELINE, 0.2)
            parts += [
                f'<rect x="{x + 1}" y="{y + 1}" width="{_CELL_WIDTH - 2}" height="{_CELL_HEIGHT - 2}" rx="4" '
                f'fill="{colour}" fill-opacity="{opacity}"/>',
                svg.text(x + _CELL_WIDTH / 2, y + 18, f"{day.day} {day:%b}", 13),
                svg.text(x + _CELL_WIDTH / 2, y + 37, "On" if block.on else "Off", 15, bold=block.on),
            ]
    height = _HEADING + (calendar.weeks + bool(calendar.start.weekday())) * _CELL_HEIGHT + _HEADING
    span = " to ".join(f"{day.day} {day:%B %Y}" for day in (calendar.start, calendar.blocks[-1].last))
    parts.append(svg.text(3.5 * _CELL_WIDTH, height - 5, span, 14))
    return svg.document(7 * _CELL_WIDTH, height, "The days on which the pilot is on and off", parts)
