"""Methods with a memory, which are judged on runs."""
import numpy as np
import pytest
from steps import FORCED, KEPLER, SYSTEMS, euler, rk4, verdicts, verlet

import clausius

ADAMS = (23 / 12, -16 / 12, 5 / 12)


def multistep(b, a=(1,), starter=rk4):
    def run(f, t, y, h, n):
        states, rates = [], []
        for k in range(n):
            states = [y, *states[:len(a) - 1]]
            rates = [f(t + k * h, y), *rates[:len(b) - 1]]
            if len(rates) < len(b) or len(states) < len(a):
                y = starter(f, t + k * h, y, h)
            else:
                y = np.dot(a, states) + h * np.dot(b, rates)
        return y
    return run


@pytest.mark.parametrize("step, order", [
    (multistep(ADAMS), 3),
    (multistep((23 / 12, 5 / 12, -16 / 12)), 1),
    (multistep((23 / 12 + 1e-6, -16 / 12 - 1e-6, 5 / 12)), 1),
    (multistep(ADAMS, starter=euler), 2),
    (multistep((3 / 2, -1 / 2), starter=euler), 2),
    (multistep((2,), a=(0, 1)), 2),  # the leapfrog rule, with its (-1)^n
    (multistep((4, 2), a=(-4, 5)), 0)])  # consistent, and not zero-stable
def test_the_order_is_that_of_a_run(step, order):
    found = clausius.certify(step, FORCED, order=3, cases=10, only="order")
    assert found.memory is True
    assert (found["order"].value, found.passed) == (order, order == 3)


def test_a_memory_is_seen_however_short_the_steps_are():
    found = clausius.certify(multistep(ADAMS), KEPLER, order=4, cases=3,
                             h=1e-4, only="order")
    assert found.memory is True and not found.passed


def test_what_is_about_one_step_does_not_apply():
    found = clausius.certify(multistep(ADAMS), KEPLER, cases=5)
    assert not found.passed and "has a memory" in str(found)
    rest = {k: v for k, v in verdicts(found).items() if v != "not-applicable"}
    assert rest == {"finite": "holds", "order": "holds",
                    "invariants": "fails", "energy": "fails"}


def test_each_step_of_a_run_must_raise_the_entropy():
    def cooling_once(loss):
        def run(system, x, h, n):
            for k in range(n):
                x[2] += h * (1 + k) if k != 4 else -loss
            return x
        return clausius.certify(run, "pendulum", cases=3, only="entropy")

    assert cooling_once(0)["entropy"].verdict == "holds"
    assert cooling_once(1e-6)["entropy"].verdict == "fails"


def test_a_linear_invariant_is_kept_on_runs():
    assert clausius.certify(multistep(ADAMS), SYSTEMS / "mass-action.toml",
                            cases=3, only="invariants")


@pytest.mark.parametrize("stale, memory", [(1000, False), (100, True)])
def test_a_force_that_is_kept_is_a_memory_only_if_it_is_stale(stale, memory):
    def run(system, x, h, n):
        q, p = x[:2], x[2:]
        force = system.force(q)
        for k in range(1, n + 1):
            p = p + h / 2 * force
            q = q + h * p
            force = system.force(q) if k % stale else force
            p = p + h / 2 * force
        return q, p

    found = clausius.certify(run, KEPLER, cases=3)
    assert found.memory is memory
    if not memory:
        assert verdicts(found) == verdicts(
            clausius.certify(verlet, KEPLER, cases=3))


def test_converge_follows_runs():
    for weights, order in (ADAMS, 3), ((23 / 12, 5 / 12, -16 / 12), 1):
        study = clausius.converge(multistep(weights), FORCED, t_end=2)
        assert study.observed_order == pytest.approx(order, abs=0.15)


ROTOR = {
    "state": ["q", "p"], "energy": "p^2/2 - cos(q)",
    "poisson": {"pairs": [["q", "p"]]}, "periodic": {"q": "2*pi"},
    "t_end": 5, "steps": [0.01, 0.1], "values": {"q": 0, "p": 3},
    "ranges": {"q": [-2.3, 2.3], "p": [-4, 4]}}


def wrapped(q):
    return (q + np.pi) % (2 * np.pi) - np.pi


def order_on_rotor(run):
    return clausius.certify(run, ROTOR, order=2, cases=30,
                            only="order")["order"]


def test_a_fault_late_in_a_run_is_not_lost_by_shortening_it():
    def adams(wrap):
        def run(f, t, y, h, n):
            old = f(t, y)
            for _ in range(n):
                rate = f(t, y)
                y, old = y + h * (3 * rate - old) / 2, rate
                y[0] = wrap(y[0])
            return y
        return run

    def without_overshoot(q):
        return q if abs(q) <= np.pi else -np.sign(q) * np.pi

    assert order_on_rotor(adams(wrapped)).verdict == "holds"
    assert order_on_rotor(adams(without_overshoot)).verdict == "fails"


def test_a_run_must_be_right_after_each_of_its_steps():
    def stormer(difference):
        def run(system, x, h, n):
            q, p = x
            old = q - h * p - h * h * np.sin(q - h * p / 3) / 2
            for _ in range(n):
                old, q = q, wrapped(2 * q - old - h * h * np.sin(q))
            return q, difference(q - old) / h - h * np.sin(q) / 2
        return run

    assert order_on_rotor(stormer(wrapped)).verdict == "holds"
    assert "far off after one" in order_on_rotor(stormer(float)).reason


@pytest.mark.parametrize("lost", [{1}, {7}, {7, 8}, {7, 128}, {16}])
def test_a_run_that_is_not_finite_after_one_of_its_steps_fails(lost):
    def run(f, t, y, h, n):
        return multistep(ADAMS)(f, t, y, h, n) * (np.nan if n in lost else 1)

    found = clausius.certify(run, KEPLER, order=3, cases=3, only="order")
    assert found["order"].verdict == "fails"


def test_a_wrong_period_is_named():
    def step(system, x, h):
        q, p = verlet(system, x, h)
        return q % 5, p

    assert "q by what is no whole period" in order_on_rotor(step).reason
