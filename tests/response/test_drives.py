"""For each rule by which `simulate` follows a function, a plant and a drive that need it."""

import numpy as np
import pytest

import qpp
from qpp import Matrix
from tests.helpers import assert_close
from tests.response.counting import counted


def test_a_battery_charged_through_a_rectifier():
    """Each corner is chased only until the charge that it could hide is negligible."""
    current = counted(lambda time: abs(np.sin(100 * np.pi * time)), 12_000)
    charge = qpp.simulate(0, 0, [0, 0.103], B=1, u=current)[-1, 0].w
    assert charge == pytest.approx((21 - np.cos(0.3 * np.pi)) / (100 * np.pi), rel=1e-12)


def test_a_heater_switched_by_pulse_width_modulation():
    """With a jump in each half, halving seems to stall, but the miss is too large for noise."""
    x = qpp.simulate(0, 0, [0, 1], B=1, u=lambda time: float(time % 0.1 < 0.002))
    assert x[-1, 0].w == pytest.approx(0.02, rel=1e-11)


def test_a_detector_whose_source_decays_for_sixty_lifetimes():
    """A wide piece must fit its own values, however little they add to the whole."""
    t = np.linspace(0, 60, 4)
    x = qpp.simulate(-2, 1, t, B=1, u=lambda time: np.exp(-time))
    assert Matrix(x).real[:, 0] == pytest.approx(np.exp(-t), rel=1e-10, abs=0)


@pytest.mark.parametrize("frequency", [300, 3000])
def test_an_integrator_on_a_reference_voltage_with_a_faint_ripple(frequency):
    """The ripple is as faint as noise, but its miss falls once the pieces are narrow."""
    x = qpp.simulate(0, 0, [0, 1], B=1, u=lambda time: 1 + 5e-7 * np.cos(frequency * time))
    assert_close(x[-1], 1 + 5e-7 * np.sin(frequency) / frequency, 1e-14)


def test_a_valve_that_opens_just_before_the_end():
    """No probe sees it open, so its jump towers over them, and yet it is no singularity."""
    x = qpp.simulate(0, 0, [0, 100], B=1, u=lambda time: float(time > 99.99))
    assert x[-1, 0].w == pytest.approx(0.01, rel=1e-10)


def test_a_capacitor_charged_by_a_diffusion_current():
    """A current of 1 / sqrt(t) is followed towards t = 0 only as far as the times can tell."""
    x = qpp.simulate(0, 0, [0, 1], B=1, u=counted(lambda time: time**-0.5, 5000))
    assert x[-1, 0].w == pytest.approx(2, rel=1e-7)
