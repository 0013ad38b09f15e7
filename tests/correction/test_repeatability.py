"""Rounding in the last digit must not move the savings."""

import json
import os
import platform
import subprocess
import sys

import numpy as np
import pytest

from core import correct, simulate
from tests.buildings import restless_building
from tests.shared_data import ROOT


def logs_of(seed):
    """A building, and its log exact, without setpoints, and from noisy loggers that round."""
    project = restless_building(seed, "surfaces" if seed % 3 == 1 else "air")
    log = simulate(project).temperature_log()
    bare = log.drop(columns=log.filter(like="setpoint").columns)
    return project, [log, bare, (bare + np.random.default_rng(seed).normal(0, 0.1, bare.shape)).round(1)]


def savings_of(seeds):
    return [correct(project, log).true_savings for project, logs in map(logs_of, seeds) for log in logs]


@pytest.mark.parametrize("seed", range(4, 10))
def test_a_nanokelvin_changes_nothing(seed):
    project, logs = logs_of(seed)
    for log in logs:
        dust = np.random.default_rng(seed).normal(0, 1e-9, log.shape)
        assert correct(project, log + dust).true_savings == pytest.approx(
            correct(project, log).true_savings, rel=1e-3
        )


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the kernel named is an x86 one")
def test_another_blas_kernel_changes_nothing():
    program = "from tests.correction.test_repeatability import *; print(json.dumps(savings_of(range(4, 8))))"
    environment = os.environ | {"OPENBLAS_CORETYPE": "Nehalem"}
    other = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, env=environment)
    assert json.loads(other) == pytest.approx(savings_of(range(4, 8)), rel=1e-3)
