"""Steps that take only what they owe, or that wrap, project or mistime."""
import math

import numpy as np
import pytest
from steps import FORCED, KEPLER, SYSTEMS, rk4, verdicts, verlet

import clausius

SPHERE = SYSTEMS / "spherical-pendulum.toml"
ROTOR = SYSTEMS / "rotor.toml"


def undeclared(path, table, folder):
    head, _, rest = path.read_text().partition(f"[{table}]")
    (folder / "bare.toml").write_text(head + rest.partition("\n\n")[2])
    return folder / "bare.toml"


def test_a_step_back_that_goes_forward_is_named():
    found = clausius.certify(lambda system, x, h: verlet(system, x, abs(h)),
                             KEPLER, order=2, cases=5)
    assert found.passed and found["symmetry"].verdict == "not-applicable"
    assert found["reversibility"].verdict == "holds"
    assert "a step back goes forward" in found.warnings[0]


def test_a_capped_step_is_not_taken_for_a_long_one():
    found = clausius.certify(
        lambda system, x, h: verlet(system, x, np.clip(h, -0.02, 0.02)),
        KEPLER, order=2, cases=5, h="0.005:0.02")
    assert found.passed and found["symmetry"].verdict == "holds"
    assert "no step longer than 0.02" in str(found)


def test_order_four_is_seen_going_forward_only():
    def forward(f, t, y, h):
        assert 0 < h <= 0.1
        return rk4(f, t, y, h)

    for order, verdict in (4, "holds"), (5, "fails"):
        found = clausius.certify(forward, KEPLER, order=order, cases=5,
                                 only="order")
        assert (found["order"].verdict, found["order"].value) == (verdict, 4)


def test_a_state_far_from_the_ranges_may_be_refused():
    def fussy(system, x, h):
        assert 0.6 < x[0] < 1.7 and abs(x[2]) < 0.39
        return verlet(system, x, h)

    assert clausius.certify(fussy, KEPLER, order=2, cases=20)


def test_a_state_that_is_left_as_it_is_far_out_fails_nothing():
    def walled(system, x, h):
        return verlet(system, x, h) if abs(x[2]) < 0.38 else x

    assert clausius.certify(walled, KEPLER, cases=20,
                            only="symmetry,reversibility")


def test_a_state_that_is_left_as_it_is_within_the_ranges_is_not_excused():
    def walled(system, x, h):
        return verlet(system, x, h) if abs(x[2]) < 0.1 else x

    found = clausius.certify(walled, KEPLER, cases=50, only="symmetry")
    assert found["symmetry"].verdict == "fails"


def test_noise_that_grows_in_short_steps_is_no_kink():
    def stoermer(system, x, h):
        q = x[:2] + h * (x[2:] + h / 2 * system.force(x[:2]))
        return q, (q - x[:2]) / h + h / 2 * system.force(q)

    found = clausius.certify(stoermer, KEPLER, cases=5, only="symmetry")
    assert found.passed and not found.warnings


def rattle(system, x, h, tangent=True, symplectic=True):
    m, length = system.values["m"], system.values["l"]
    q, p = x[:3], x[3:] + h / 2 * system.force(x[:3])
    free = q + h / m * p
    along, excess = free @ q, free @ free - length**2
    pull = -excess / (along + math.sqrt(along**2 - q @ q * excess))
    if symplectic:
        q, p = free + pull * q, p + pull * m / h * q
    else:
        q = free * length / math.hypot(*free)
    p = p + h / 2 * system.force(q)
    return q, p - tangent * (p @ q) / (q @ q) * q


@pytest.mark.parametrize("fault, failing", [
    ({}, set()),
    ({"tangent": False}, {"order", "constraints", "symmetry"}),
    ({"symplectic": False}, {"order", "poisson", "symmetry"})])
def test_constraints(fault, failing):
    found = clausius.certify(lambda s, x, h: rattle(s, x, h, **fault),
                             SPHERE, order=2, cases=10,
                             only="order,poisson,symmetry,constraints")
    assert verdicts(found) == {name: "fails" if name in failing else "holds"
                               for name in found.findings}


def wrapped(system, x, h):
    q, p = verlet(system, x, h)
    return q % math.tau, p


def test_a_periodic_variable_may_be_wrapped():
    assert clausius.certify(wrapped, ROTOR, order=2, cases=20,
                            require="order,poisson,symmetry,reversibility")
    assert clausius.converge(wrapped, ROTOR, order=2, h="0.01:0.1")


def test_the_missing_key_is_suggested(tmp_path):
    for step, system, table, words in [
            (wrapped, ROTOR, "periodic", '[periodic] q = "2*pi"'),
            (rattle, SPHERE, "constraints", "[constraints]")]:
        found = clausius.certify(step, undeclared(system, table, tmp_path),
                                 cases=3, only="order",
                                 set={"l": 1.2} if step is rattle else None)
        assert not found.passed and words in found["order"].reason


def test_a_constant_that_is_slightly_off_is_not_called_order_zero():
    found = clausius.certify(lambda s, x, h: verlet(s, x, h * (1 + 5e-12)),
                             KEPLER, order=2, cases=3, only="order")
    assert not found.passed and "the order is 0" not in str(found)
    assert "without it the order would be 2" in found["order"].reason


@pytest.mark.parametrize("late, words", [
    ((0, 0.75, 0.75, 1), "0.167 h too late"),
    ((0, 0.25, 0.75, 1), "with F = 0 it is 4")])
def test_an_order_that_is_lost_through_time_is_called_so(late, words):
    def mistimed(f, t, y, h):
        nodes = iter(late)
        return rk4(lambda _, z: f(t + next(nodes) * h, z), t, y, h)

    found = clausius.certify(mistimed, FORCED, order=4, cases=3, only="order")
    assert "only through time" in found["order"].reason
    assert words in found["order"].reason
