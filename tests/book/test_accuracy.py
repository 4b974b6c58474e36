"""The yardsticks that part two measures round-off with."""

import numpy as np
import pytest

import qpp
from book.support.accuracy import best_t, roughly
from book.support.plants import rod
from book.support.tables import two_digits
from tests.helpers import assert_close, random_plant


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (0, "below 10⁻¹⁰"),
        (9e-11, "below 10⁻¹⁰"),
        (2e-10, "10⁻¹⁰ to 10⁻⁶"),
        (0.09, "10⁻⁶ to 0.1"),
        (0.11, "lost"),
        (np.inf, "lost"),
    ],
)
def test_a_rough_error_names_a_range_that_holds_it(error, words):
    assert roughly(error) == words


@pytest.mark.parametrize(
    ("size", "text"),
    [
        (1.862, "1.9"),
        (132.3, "130"),
        (4213, "4,200"),
        (99_999, "1.0 × 10⁵"),
        (3.8e12, "3.8 × 10¹²"),
    ],
)
def test_a_size_is_shown_to_two_digits(size, text):
    assert two_digits(size) == text


@pytest.mark.parametrize("n", [1, 2, 5])
def test_the_precise_row_satisfies_equation_8(rng, n):
    A, B = random_plant(rng, n)
    assert_close(best_t(A, B) @ qpp.ctrb(A, B), np.eye(n)[-1:])


def test_the_rods_targets_lie_beside_its_own_modes():
    A, _, poles = rod(7)
    assert np.allclose(poles - np.linalg.eigvalsh(A.real), -0.05 + 0.05j)
