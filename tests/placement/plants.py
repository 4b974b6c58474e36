"""Seeded families of plants that an engineer could bring, with targets where they need some."""

import numpy as np
import scipy.linalg


def quadcopter(rng):
    """Hovering: position, velocity, attitude and its rates, driven by four rotors."""
    mass = rng.uniform(0.3, 3)
    inertia = mass * rng.uniform(0.003, 0.03) * np.array([1, 1.1, 2])
    A = np.kron(np.eye(2), np.eye(6, k=3))
    A[3, 7] = 9.81
    A[4, 6] = -9.81
    torques = np.array([[0.2, 0, -0.2, 0], [0, 0.2, 0, -0.2], [0.03, -0.03, 0.03, -0.03]])
    B = np.zeros((12, 4))
    B[5] = 1 / mass
    B[9:] = torques / inertia[:, None]
    return A, B, -1 - rng.uniform(0.2, 0.6) * np.arange(12)


def airliner(rng):
    """Forward speed, sink rate, pitch rate and pitch, with the elevator and the throttle."""
    A = np.array([[-0.02, 0.05, 0, -9.81], [-0.15, -0.6, 80, 0], [0, -0.008, -0.6, 0], [0] * 4])
    A *= rng.uniform(0.7, 1.4, size=(4, 4))
    A[3, 2] = 1
    B = np.array([[0.1, 2.5], [-5, 0], [-1, 0.02], [0, 0]]) * rng.uniform(0.7, 1.4, size=(4, 2))
    return A, B, np.array([-1 + 1j, -1 - 1j, -0.2 + 0.1j, -0.2 - 0.1j])


def airliner_behind_actuators(rng):
    a, b, poles = airliner(rng)
    rates = 10 ** rng.uniform(1, 4, size=2)
    A = np.block([[a, b], [np.zeros((2, 4)), -np.diag(rates)]])
    return A, np.eye(6)[:, 4:] * rates, np.r_[poles, -rates]


def truss(rng, modes=10):
    """Lightly damped modes, in pairs of nearly one frequency, with three actuators."""
    frequencies = np.repeat(np.logspace(0, 1.5, modes // 2), 2) * rng.uniform(1, 1.001, modes)
    A = scipy.linalg.block_diag(*[[[0, 1], [-w * w, -0.01 * w]] for w in frequencies])
    return A, np.kron(rng.normal(size=(modes, 3)), [[0], [1]])


def masses(rng, count):
    """A lightly damped row of unequal masses and springs between walls, pushed at one end."""
    springs = rng.uniform(0.5, 2, count + 1)
    links = np.diag(springs[1:-1], k=1)
    stiffness = np.diag(springs[:-1] + springs[1:]) - links - links.T
    stiffness /= rng.uniform(0.5, 2, (count, 1))
    A = np.block([[0 * stiffness, np.eye(count)], [-stiffness, -0.01 * stiffness]])
    return A, np.eye(2 * count)[:, [count]]


def micromachined(rng):
    """Four masses at tens of megahertz, in metres and seconds, pushed at both ends."""
    A, B = masses(rng, 4)
    frequency = 10 ** rng.uniform(8, 9)
    A[4:] *= frequency * np.repeat([frequency, 1], 4)
    return A, 1e9 * np.hstack([B, np.eye(8)[:, 7:]]), np.linalg.eigvals(A) - 0.2 * frequency


def with_bias(A, B, rate=0.0):
    """The plant with one more state, which disturbs its first input and which nothing can move."""
    return np.block([[A, B[:, :1]], [np.zeros(len(A)), rate]]), np.vstack([B, 0 * B[0]])


def servo(inductance, inertia):
    """A DC motor with integral action: the angle's integral, the angle, speed and current."""
    A = np.eye(4, k=1)
    A[2, 2:] = -0.1, 0.02 / inertia
    A[3, 2:] = -0.02 / inductance, -4 / inductance
    return A, np.eye(4)[:, 3:] / inductance, np.array([-100 + 100j, -100 - 100j, -200, -300])


def held(a, b, period):
    """The zero-order hold of a plant."""
    n, m = b.shape
    joint = scipy.linalg.expm(period * np.block([[a, b], [np.zeros((m, n + m))]]))
    return joint[:n, :n], joint[:n, n:]


def damped(values, count, move):
    """The same eigenvalues, with the slowest few moved to the left."""
    return values - move * (abs(values) <= np.sort(abs(values))[count - 1])
