"""Each special case in the search for zeros, on a polynomial that needs it."""

import numpy as np
import pytest
import scipy.signal

import qpp
from qpp import Polynomial, i, j, k


def from_factors(*zeros):
    p = Polynomial([1])
    for zero in zeros:
        p = p * Polynomial([-zero, 1])
    return p


def kinds(p):
    return [(zero.spherical, zero.multiplicity) for zero in p.zeros()]


def assert_poles_of_filter(design, order, cutoff, tolerance):
    """The filter's denominator has a sphere for each pair of its poles, which SciPy knows."""
    _, poles, _ = design(order, cutoff, analog=True, output="zpk")
    _, denominator = design(order, cutoff, analog=True)
    zeros = Polynomial(denominator[::-1]).zeros()
    assert [(zero.spherical, zero.multiplicity) for zero in zeros] == [(True, 1)] * (order // 2)
    expected = np.sort(poles[poles.imag > 0])
    assert [qpp.standard(z.value) for z in zeros] == pytest.approx(expected, rel=tolerance, abs=0)


def test_a_first_order_lag_has_nothing_to_cluster():
    (zero,) = Polynomial([1, 4 * j]).zeros()
    assert qpp.allclose(zero.value, j / 4)


def test_a_double_integrator_behind_a_lag_has_exact_zeros_at_the_origin():
    zeros = Polynomial("s^3 + 2s^2").zeros()
    assert [(zero.value.w, zero.multiplicity) for zero in zeros] == [(-2, 1), (0, 2)]


def test_a_slow_thermal_loop_beside_terahertz_resonances():
    """The small classes drown in the round-off of the large, and are found from their inverses."""
    p = from_factors(-1, -1, -2 + k, -1e12 * (1 + i), -2e12 * (1 + i), -3e12 * (1 + i))
    slow = sorted(p.zeros(), key=lambda zero: abs(zero.value))[:2]
    assert [zero.multiplicity for zero in slow] == [2, 1]
    assert [abs(zero.value) for zero in slow] == pytest.approx([1, np.sqrt(5)], rel=1e-12)


def test_a_sampled_spin_whose_fast_lags_die_within_a_step():
    poles = [*np.exp([-60, -55, -20]), np.exp(-0.1 + 0.2 * j)]
    found = sorted(abs(zero.value) for zero in from_factors(*poles[::-1]).zeros())
    assert found == pytest.approx([abs(pole) for pole in poles], rel=1e-12, abs=0)


def test_a_slow_butterworth_filter_needs_its_frequency_rescaled():
    assert_poles_of_filter(scipy.signal.butter, 20, 0.01, tolerance=1e-6)


def test_a_gigahertz_filter_with_unit_gain_has_a_leading_coefficient_whose_square_underflows():
    _, denominator = scipy.signal.butter(18, 1e10, analog=True)
    zeros = Polynomial(denominator[::-1] / denominator[-1]).zeros()
    assert [abs(zero.value) for zero in zeros] == pytest.approx([1e10] * 9)


def test_a_filter_for_tides_has_terms_whose_squares_underflow():
    assert_poles_of_filter(scipy.signal.butter, 26, 1e-6, tolerance=1e-4)


def test_a_bessel_filters_sensitive_poles_are_not_merged():
    assert_poles_of_filter(scipy.signal.bessel, 24, 1.0, tolerance=1e-2)


def test_a_bessel_filter_too_sensitive_for_newtons_method_keeps_its_rough_zeros():
    _, denominator = scipy.signal.bessel(30, 1.0, analog=True)
    zeros = Polynomial(denominator[::-1]).zeros()
    assert sum(zero.multiplicity * (1 + zero.spherical) for zero in zeros) == 30
    for z in (qpp.standard(zero.value) for zero in zeros):
        assert abs(np.polyval(denominator, z)) < 1e-12 * np.polyval(denominator, abs(z))


def test_a_windowed_filter_whose_end_taps_are_round_off_has_a_zero_whose_powers_overflow():
    taps = scipy.signal.firwin(21, 0.2)
    sizes = sorted(abs(zero.value) for zero in Polynomial(taps).zeros())
    assert sizes[-1] == pytest.approx(abs(taps[1] / taps[0])) and sizes[-1] > 1e14
    # The taps are symmetric, so each zero's inverse is one too.
    assert np.multiply(sizes, sizes[::-1]) == pytest.approx(1)


def test_a_blackman_filter_with_negligible_taps_at_both_ends_is_right_or_refused():
    taps = scipy.signal.firwin(31, 0.1, window="blackman")
    try:
        zeros = Polynomial(taps).zeros()
    except ValueError as error:
        assert "span too many orders of magnitude" in str(error)
    else:
        sizes = sorted(abs(zero.value) for zero in zeros)
        assert np.multiply(sizes, sizes[::-1]) == pytest.approx(1)


def test_a_critically_damped_mode_beside_a_spin_is_one_real_zero():
    double, _ = from_factors(-0.7, -0.7, -0.1 + i + k).zeros()
    assert double.multiplicity == 2 and not double.value.vec.any()


def test_a_real_mode_beside_repeated_spins_of_nearly_its_frequency_is_a_sphere():
    """P vanishes only as far as the class is known, which is less than round-off alone allows."""
    p = Polynomial("s^2 + 2s + 10") * from_factors(*[-1 + 3 * j] * 2, *[-1 + 3.5 * k] * 2)
    assert sorted(kinds(p)) == [(False, 2), (False, 2), (True, 1)]
