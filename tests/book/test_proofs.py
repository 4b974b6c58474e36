"""The symbolic proofs mean what they say about matrices, and they can fail."""

from collections import defaultdict
from functools import partial

import pytest
import sympy

import qpp
from book.support import claims, proofs, report
from book.support.symbols import count_terms, letters, multiply_out
from qpp import Matrix
from tests.helpers import assert_close, random_matrix, random_plant

CLAIMS = [claim for proof in claims.PROOFS.values() for claim in proof]
each_claim = pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.residual.__name__)


def substitute(expression, values):
    """The value of a sum of products, in which a 1 x 1 matrix acts as a scalar."""
    total = 0
    for term in sympy.Add.make_args(sympy.expand(expression)):
        reals, factors = term.args_cnc()
        word = []
        for base, power in (factor.as_base_exp() for factor in factors):
            value = values[base.name]
            word += [value if power > 0 else qpp.inv(value)] * abs(power)
        while len(word) > 1:
            # A row may stand before another row, whose product with a column comes first.
            at = max(at for at in range(len(word) - 1) if fit(*word[at : at + 2]))
            word[at : at + 2] = [times(*word[at : at + 2])]
        total = total + float(sympy.Mul(*reals)) * Matrix(word[0] if word else 1).components
    return Matrix(total)


def fit(first, second):
    return first.shape[1] == second.shape[0] or (1, 1) in (first.shape, second.shape)


def times(first, second):
    if first.shape == (1, 1):
        return first[0, 0] * second
    return first * second[0, 0] if second.shape == (1, 1) else first @ second


def random_values(rng, n, real=False):
    A, B = random_plant(rng, n, real=real)
    form = qpp.companion_form(A, B)
    scalar = partial(random_matrix, rng, 1, real=real)
    values = defaultdict(scalar, A=A, B=B, A_c=form.A, T=form.T)
    values |= {f"w_{k}": form.T_inv[k] for k in range(n)}
    return values | {"t": qpp.inv(qpp.ctrb(A, B))[-1], "K": random_matrix(rng, 1, n, real=real)}


def size_of_control(claim, values):
    return max(qpp.norm(substitute(entry, values)) for entry in claim.residual(3, True))


@each_claim
def test_each_claim_is_proved_up_to_six_states(claim):
    assert claims.prove(claim)[0] == [0] * 6


@each_claim
def test_each_control_is_false_for_a_random_plant(rng, claim):
    assert size_of_control(claim, random_values(rng, 3)) > 1e-3


@pytest.mark.parametrize("statement", claims.PROOFS)
def test_each_statements_first_control_is_true_when_scalars_commute(rng, statement):
    claim = claims.PROOFS[statement][0]
    assert size_of_control(claim, random_values(rng, 3, real=True)) < 1e-8


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_symbolic_form_is_the_numerical_one(rng, n):
    values, pair = random_values(rng, n), proofs.pair(n)
    for column in range(n):
        assert_close(substitute(pair.T[column], values), values["T"][:, column])
        assert_close(substitute(pair.A_c[-1, column], values), values["A_c"][-1, column])


def test_a_fact_replaces_only_its_own_product_in_its_own_order():
    p, q = letters("p q")
    result = multiply_out(sympy.Matrix([p * (q + p) * q + q * p]), {(p, q): 2})
    assert result[0] == 2 * q + 2 * p + q * p
    assert count_terms(result) == 3


@pytest.mark.parametrize(("control", "message"), [(True, "not proved"), (False, "did not fail")])
def test_the_report_lists_nothing_as_proved_on_trust(monkeypatch, control, message):
    broken = claims.Claim("broken", lambda n, _: proofs.eigenvector(n, control), "the same")
    monkeypatch.setitem(claims.PROOFS, "Theorem 1", [broken])
    with pytest.raises(AssertionError, match=message):
        report.terms_table("Theorem 1")
