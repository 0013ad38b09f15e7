from dataclasses import fields

import numpy as np
import pytest

from core.messages.units import IP, PERCENT, SI, Units, format_money

QUANTITIES = [field.name for field in fields(Units) if field.name != "name"]


@pytest.mark.parametrize(
    ("quantity", "si", "ip"),
    [
        ("temperature", 20, 68),
        ("temperature", -40, -40),
        ("temperature_difference", 2, 3.6),
        ("length", 0.3048, 1),
        ("area", 1, 10.7639),
        ("volume", 1, 35.3147),
        ("u_value", 5.678263, 1),
        ("r_value", 0.1761102, 1),
        ("conductance", 0.527528, 1),
        ("thermal_power", 3.516853, 12),
        ("heat_flux", 3.154591, 1),
        ("heat", 1, 3.412142),
        ("per_heat", 0.1, 29.3071),
        ("per_fuel", 0.1, 2.93071),
        ("capacitance", 1, 1.895634),
        ("thickness", 0.0254, 1),
        ("conductivity", 0.1442279, 1),
        ("density", 16.01846, 1),
        ("specific_heat", 4186.8, 1),
        ("co2", 1, 2.204623),
        ("fuel_emission_factor", 0.181, 11.6946),
        ("electricity", 7, 7),
        ("electric_power", 7, 7),
    ],
)
def test_ip_values(quantity, si, ip):
    assert getattr(IP, quantity).to_display(si) == pytest.approx(ip, rel=1e-5)


@pytest.mark.parametrize("units", [SI, IP], ids=["SI", "IP"])
def test_conversions_invert(units):
    values = np.array([-17.3, 0, 21.11, 4e5])
    for quantity in QUANTITIES:
        unit = getattr(units, quantity)
        assert unit.from_display(unit.to_display(values)) == pytest.approx(values)


def test_formatting():
    assert IP.temperature.format(21.11) == "70.0 °F"
    assert SI.temperature.format(-0.01) == "0.0 °C"
    assert PERCENT.format(1.96) == "196%"
    assert IP.area.title("Floor") == "Floor (ft²)"
    assert SI.per_electricity.priced_in("eur").label == "€/kWh"


@pytest.mark.parametrize(
    ("amount", "currency", "text"),
    [
        (1.82, "USD", "$1.82"),
        (-0.71, "$", "−$0.71"),
        (-0.001, "GBP", "£0.00"),
        (1250.4, "CHF", "1,250 CHF"),
        (3, "R", "3.00 R"),
    ],
)
def test_money(amount, currency, text):
    assert format_money(amount, currency) == text
