"""The unit of a series of prices or emission factors, and whether its values are plausible in it."""

import re

import numpy as np

from .source import Source, quoted

_PRICE_FACTORS = {"cents_per_kwh": 0.01, "per_mwh": 0.001, "per_kwh": 1.0}
_PER = r"\s*(?:/|per|pro|par)?\s*"
_CO2 = r"\s*(?:co\s?[2₂]\s?(?:eq?)?)?"
# For each unit: how a heading writes it, and the factor to kg per kWh. The first match wins.
_EMISSIONS_UNITS = {
    "kg_per_kwh": (rf"\bkg{_CO2}{_PER}k\s?wh|\b(?:t|tonnes?){_CO2}{_PER}m\s?wh", 1.0),
    "g_per_kwh": (rf"\bg{_CO2}{_PER}k\s?wh", 0.001),
    "kg_per_mwh": (rf"\bkg{_CO2}{_PER}m\s?wh", 0.001),
    "lb_per_mwh": (rf"\blbs?{_CO2}{_PER}m\s?wh", 0.45359237e-3),
}
# Roughly how many make a dollar. Only the order of magnitude is used.
_CURRENCIES = dict.fromkeys(["usd", "eur", "gbp", "chf", "cad", "aud", "nzd"], 1)
_CURRENCIES |= dict.fromkeys(["cny", "sek", "nok", "dkk", "pln", "ron", "brl"], 7)
_CURRENCIES |= {"czk": 20, "mxn": 20, "zar": 20, "inr": 80, "jpy": 150, "huf": 350}
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP"}
_WHOLE = re.compile(rf"[€£$¥₹]|\b({'|'.join(_CURRENCIES)}|euros?|dollars?|pounds?|kr|zł|fr|yen)\b")
_HUNDREDTHS = re.compile(
    r"[¢￠]|\b(\w*cents?|cent[aeio]\w+|cént\w*|(e|eur|euro|us)?cts?|(us|eur)c|ceur|pence|gbx|[oöø]re|rp|rappen|gr|grosz\w*"
    rf"|snt|sentti\w*|paise|0[.,]01)\b|\b[cp]\W{{0,2}}(eur|usd|gbp)?{_PER}$"
)
_ENERGY = re.compile(r"(?<![\d.])(?<!\d )([km])\s?wh\b")
_PLAUSIBLE_DOLLARS = (0.002, 1.2)


def currency_in(texts: list[str]) -> str | None:
    """A dollar sign names no one currency, so it gives None."""
    for text in texts:
        if code := re.search(rf"\b({'|'.join(_CURRENCIES)})\b", text):
            return code[1].upper()
        if sign := next((code for sign, code in _CURRENCY_SIGNS.items() if sign in text), None):
            return sign
    return None


def emissions_factor(name: str, texts: list[str], source: Source) -> float:
    """To kg per kWh. `texts` describe the series, the nearest to it first."""
    stated = (
        unit for text in texts for unit, (pattern, _) in _EMISSIONS_UNITS.items() if re.search(pattern, text)
    )
    unit = str(source.options.emissions_unit or "") or next(stated, "")
    if not unit:
        raise source.question(
            f"the unit of {quoted(name)} is not stated.", "emissions_unit", list(_EMISSIONS_UNITS)
        )
    return _EMISSIONS_UNITS[unit][1]


def price_factor(name: str, texts: list[str], values: np.ndarray, source: Source) -> float:
    """To money per kWh. The first three `texts` are the series' own. Asks, if the unit leaves a doubt."""
    factor, is_sure = _stated_price(texts)
    if source.options.price_unit:
        factor, is_sure = _PRICE_FACTORS[source.options.price_unit], True
    if factor is None:
        raise source.question(
            f"the unit of {quoted(name)} is not stated.", "price_unit", list(_PRICE_FACTORS)
        )
    level = float(np.quantile(np.abs(values), 0.6)) * factor
    low, high = _PLAUSIBLE_DOLLARS
    if level and not low <= level / _CURRENCIES.get((currency_in(texts) or "").lower(), 1) <= high:
        cause = f"as read, {quoted(name)} is about {level:.3g} per kWh, which is unusual for electricity."
        if not is_sure:
            raise source.question(cause, "price_unit", list(_PRICE_FACTORS))
        message = "{cause} If its unit is another, set {option}."
        source.notice("price_implausible", message, cause=cause, option="price_unit")
    return factor


def _stated_price(texts: list[str]) -> tuple[float | None, bool]:
    """The factor, and whether the series' own heading names both the money and the energy."""
    for rank, text in enumerate(texts):
        energy = _ENERGY.search(text)
        if energy is None:
            continue
        if len(set(_ENERGY.findall(" ".join([text, *texts[:2]])))) > 1:
            break
        money = text[: energy.start()]
        # Money named beside the energy counts before any named farther off, as in "Cent price (EUR/kWh)".
        for said in (re.split(r"[(\[]", money)[-1], money, text, *texts[:rank]):
            hundredths, whole = _HUNDREDTHS.search(said), _WHOLE.search(said)
            if hundredths or whole:
                break
        factor = (0.01 if hundredths else 1.0) * (0.001 if energy[1] == "m" else 1.0)
        return factor, rank < 3 and bool(hundredths or whole or text == "price per kwh")
    return None, False
