"""For each shortcut of `simulate`, a plant that it spares some work. Calls are counted."""

import numpy as np
import pytest

import qpp
from qpp import Matrix, j
from qpp.response import _response, _simulate
from tests.helpers import random_plant


def test_an_ordinary_response_is_run_once_and_checked_at_some_times(rng, spy):
    runs = spy(_response, "_respond")
    qpp.simulate(random_plant(rng, 3)[0], [1, j, 0], np.linspace(0, 1, 2000))
    assert [states.shape[1] for states in runs] == [2000, 200]


def test_an_oscillator_that_no_basis_steadies_is_not_run_in_full_again(spy):
    runs = spy(_response, "_respond")
    qpp.simulate([[0, 1], [-1, 0]], [1, 0], np.linspace(0, 1e5, 2000))
    assert [states.shape[1] for states in runs].count(2000) == 1


@pytest.mark.parametrize("value", [2.0, 2 * j])
def test_a_plain_number_from_a_function_skips_the_reader(spy, value):
    readings = spy(_simulate, "_read_samples")
    x = qpp.simulate(0, 0, [0, 1], B=1, u=lambda _: value)
    assert qpp.allclose(x[-1], Matrix(value))
    assert not readings
