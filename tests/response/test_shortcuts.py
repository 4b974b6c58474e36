"""For each shortcut of `simulate`, a plant that it spares some work. Calls are counted."""

import numpy as np
import pytest

import qpp
from qpp import Matrix, j
from qpp.response import _response, _simulate
from tests.helpers import random_plant


def test_an_ordinary_response_is_run_twice_and_needs_no_schur_form(rng, spy):
    runs = spy(_response, "_respond")
    qpp.simulate(random_plant(rng, 3)[0], [1, j, 0], np.linspace(0, 1, 2000))
    assert len(runs) == 2


@pytest.mark.parametrize("value", [2.0, 2 * j])
def test_a_plain_number_from_a_function_skips_the_reader(spy, value):
    readings = spy(_simulate, "_read_samples")
    x = qpp.simulate(0, 0, [0, 1], B=1, u=lambda _: value)
    assert qpp.allclose(x[-1], Matrix(value))
    assert not readings
