import numpy as np
import pytest

import qpp
from book.support.plants import gaussian
from qpp import Matrix
from qpp.control._assess import warn_if_missed
from qpp.control._verdict import judge
from tests.helpers import random_plant


def test_the_assessment_of_a_planted_closed_loop(rng):
    _, B = random_plant(rng, 3)
    K = Matrix([[3, "4j", 0]])
    A = Matrix([["-1 + j", 0, 0], [0, "-1 + 2k", 0], [0, 0, 0.5]]) + B @ K
    report = qpp.assess(A, B, K, [0.5, "-1 - 2.25i", "-1 + k"])
    assert report.poles == pytest.approx([-1 + 1j, -1 + 2j, 0.5])
    assert (report.error, report.gain_norm, report.condition) == pytest.approx((0.25, 5, 1))
    assert not report.stable
    assert "<th>pole error</th><td>0.25</td>" in report._repr_html_()


def test_the_condition_of_a_repeated_class_does_not_depend_on_the_basis_found(rng):
    A = rng.normal(size=(6, 6))  # each conjugate pair is one class, twice
    expected = np.linalg.cond(np.linalg.eig(A)[1])
    for turn in (Matrix(np.eye(6)), qpp.expm((M := random_plant(rng, 6)[0]) - M.H)):
        report = qpp.assess(turn.H @ A @ turn, np.ones(6), np.zeros(6), np.linalg.eigvals(A))
        assert report.condition == pytest.approx(expected)


def test_a_repeated_target_cannot_be_met_by_one_pole():
    assert qpp.assess(np.diag([-1, -5]), [1, 1], [0, 0], [-1, -1]).error == 4


@pytest.mark.parametrize(
    "design",
    [
        qpp.place,
        qpp.place_companion,
        qpp.acker,
        qpp.place_observer,
        lambda *problem: qpp.place(*problem, robust=False),
    ],
)
def test_a_hopeless_problem_is_never_silent(design):
    with pytest.warns(qpp.PlacementWarning, match=r"(?s)misses by \d.*Try") as caught:
        design(np.diag(range(1, 15)), np.ones(14), range(-1, -15, -1))
    assert [warning.filename for warning in caught] == [__file__]


def test_choosing_eigenvectors_cannot_save_a_gaussian_plant():
    with pytest.warns(qpp.PlacementWarning):
        qpp.place(*gaussian(24))


def test_an_ill_conditioned_companion_form_warns():
    with pytest.warns(qpp.PlacementWarning, match="few correct digits"):
        qpp.companion_form(np.diag(range(1, 25)), np.ones(24))


@pytest.mark.parametrize(
    ("wanted", "achieved", "verdict"),
    [
        ([-3, -10], [-3.09, -10], None),
        ([-3, -10], [-3.11, -10], r"(?s)misses its poles.*\[-3\].*1.1% of the largest"),
        ([-1, -4e5], [-1.049, -4e5], None),
        (
            [-1, -2 + 1j, -4e5],
            [-1, -2.2 + 1j, -4e5],
            r"\[-2 \+ i\] misses by 0.2.*8.94% of its mod",
        ),
        ([0, -10], [0.09, -10], None),
        ([-1e-15, -10], [-0.09, -10], None),
        ([-1e-9, -10], [-2e-9, -10], "100% of its modulus"),
        ([0, -10], [0.11, -10], "1.1% of the largest"),
        ([-0.01, -10], [0.01, -10], "unstable"),
        ([0.999, 0.1], [1.001, 0.1], "unstable.*discrete"),
        ([0, -1e-3], [0, -2e-3], "100% of the largest"),  # slow, and not sampled
        ([0, 0], [0.049, 0], None),
        ([0, 0], [0.051, 0], "5.1% of its distance from 1"),
        ([1e-9, 2e-9], [1e-5, 2e-5], None),
        ([0.5, 1e-9], [0.5, 1e-5], None),
        ([0.5, 0.1], [0.5, 0.11], "1.11% of the targets' largest distance from 1"),
        ([0.99999, 0.5], [0.9999896, 0.5], None),
        ([0.99999, 0.5], [0.9999894, 0.5], r"\[0.99999\] misses by 6e-7.*6% of its distance"),
        ([1.00001, 0.9999], [1.00002, 0.9999], "10% of the targets' largest distance"),
        ([-1 + 1e6j], [-1.24 + 1e6j], None),
        ([-1 + 1e6j], [-0.74 + 1e6j], "26% of its margin of stability"),
        ([0.999j + 0.01], [0.9995j + 0.01], "margin of stability"),
        ([-1 + 1e6j], [1 + 1e6j], "unstable"),
        ([1, 2], [1, 2], None),
    ],
)
def test_where_the_warning_begins(recwarn, wanted, achieved, verdict):
    arguments = judge(np.array(achieved), np.array(wanted)), "advice"
    if verdict:
        with pytest.warns(qpp.PlacementWarning, match=verdict):
            warn_if_missed(*arguments)
    else:
        warn_if_missed(*arguments)
        assert not recwarn
