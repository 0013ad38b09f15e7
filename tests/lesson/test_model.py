"""The circuit, equations and matrices that the Model tab shows are those of the simulation."""

import io
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import expm
from scipy.optimize import linprog

from core import edited, example, simulate
from core.figures.circuit import circuit_diagram
from core.lesson.equations import control_problem, heat_balance, theorem_filled
from core.messages.units import IP, SI
from core.simulation.circuit import circuit_of, matrices_zip

PAPER = example("paper")
NUMBER = r"(-?\d+\.?\d*)"


def drawn_values(diagram):
    texts = ["".join(text.itertext()) for text in ElementTree.fromstring(diagram).findall("{*}text")]
    return {text.split()[0]: float(text.split()[2]) for text in texts if " = " in text}


def downloaded(project):
    files = zipfile.ZipFile(io.BytesIO(matrices_zip(project)))
    return {name: pd.read_csv(files.open(f"{name}.csv"), index_col=0) for name in ("A", "B", "inputs")}


def test_the_circuit_has_the_papers_values():
    values = drawn_values(circuit_diagram(circuit_of(PAPER), 0, SI))
    assert values == {"α10": 0.045, "α12": 0.09, "α20": 0.135, "C1": 0.271, "C2": 0.812}


def test_the_values_and_equations_as_shown_give_the_simulated_savings():
    circuit, inputs = circuit_of(PAPER), downloaded(PAPER)["inputs"]
    values, shown = drawn_values(circuit_diagram(circuit, 0, SI)), control_problem(PAPER, circuit, 0, SI)
    hours, kept, gain, outdoors, shared = map(float, re.findall(NUMBER + r"(?:\\,| \\sum)", shown))
    assert [values["C1"], outdoors, shared] == [
        float(number) for number in re.findall(NUMBER + r"\\,", heat_balance(circuit, 0, SI))
    ]
    assert (outdoors, shared) == (values["α10"], values["α12"])

    # In departures from the baseline, whose temperature is constant. The variables are T(1…K), then q.
    steps, price = len(inputs), inputs["Zone 1 heating price (USD/kWh)"].to_numpy()
    gains_kw = inputs.filter(regex="Zone 1.*gains").sum(axis=1)
    baseline_kw = outdoors * (inputs["Zone 1 heating setpoint (°C)"] - inputs["outdoor (°C)"]) - gains_kw
    bands = [*inputs["comfort band (K)"].iloc[1:], 0]
    plan = linprog(
        np.append(np.zeros(steps), hours * price),
        A_eq=np.hstack([np.eye(steps) - kept * np.eye(steps, k=-1), -gain * np.eye(steps)]),
        b_eq=np.zeros(steps),
        bounds=[*((-band, band) for band in bands), *((-load, None) for load in baseline_kw)],
    )
    stored_kw = values["C1"] * np.diff(plan.x[:steps], prepend=0) / hours
    mean_drop = (stored_kw - plan.x[steps:]) / (outdoors + shared)
    result = simulate(PAPER)
    assert -plan.fun == pytest.approx(result.perceived_savings, abs=0.002)
    assert -plan.fun - shared * hours * price @ mean_drop == pytest.approx(result.true_savings, abs=0.002)


def test_the_matrices_and_inputs_reproduce_the_simulated_temperatures():
    files, run = downloaded(PAPER), simulate(PAPER).experiment
    loads = run.load_kw.add_suffix(" heating (kW)").set_axis(files["inputs"].index)
    inputs = files["inputs"].join(loads).reindex(columns=files["B"].columns, fill_value=0)
    step = expm(0.25 * files["A"].to_numpy())
    forcing = np.linalg.solve(files["A"], (step - np.eye(2)) @ files["B"].to_numpy() @ inputs.to_numpy().T)
    temperature = run.temperature_c.to_numpy()
    assert temperature[:-1] @ step.T + forcing.T == pytest.approx(temperature[1:], abs=0.01)


@pytest.mark.parametrize("units", [SI, IP], ids=["SI", "IP"])
@pytest.mark.parametrize(
    "project", [PAPER, edited(example("two_storey_house"), {"period.days": 2, "zones.1.role": "controlled"})]
)
def test_the_terms_of_the_theorem_add_up_as_written(project, units):
    result = simulate(project)
    lines = theorem_filled(result, result.controlled[0], units)
    for line, total in zip(lines, vars(result.theorem).values(), strict=True):
        terms = re.findall(r"([-+=]) \\underbrace\{" + NUMBER + r"(?: \\times \(?" + NUMBER + ")?", line)
        written = sum((-1 if sign == "-" else 1) * float(a) * float(b or 1) for sign, a, b in terms)
        assert written == pytest.approx(total, rel=0.01)
        assert float(line.rpartition("=")[2]) == pytest.approx(total, rel=0.005)


def test_a_zone_with_walls_keeps_all_its_conductance_and_names_stay_text():
    project = edited(example("five_zone_office"), {"zones.0.name": "=<b>:x:"})
    circuit = circuit_of(project)
    for zone in range(len(circuit.names)):
        diagram = circuit_diagram(circuit, zone, SI)
        own = [value for name, value in drawn_values(diagram).items() if name.startswith(f"α{zone + 1}")]
        assert sum(own) == pytest.approx(circuit.conductance(zone), rel=0.005)
        assert "<b>" not in diagram
    files = downloaded(project)
    assert files["A"].index[0] == "'=<b>:x:"
    assert files["A"].sum(axis=1).to_numpy() == pytest.approx(-files["B"].iloc[:, :2].sum(axis=1), abs=1e-5)
