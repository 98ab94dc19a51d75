"""SciPy's methods. The explicit tableaus are read from the running code."""
import numpy as np
import pytest
from scipy.integrate import DOP853, RK23, RK45, Radau

import clausius


def one_step_of(method):
    def step(f, t, y, h):
        # The tolerance is so wide that the first step is always accepted.
        solver = method(f, t, y, h * np.inf, first_step=abs(h), atol=1e100)
        solver.step()
        return solver.y
    return step


@pytest.mark.parametrize("method, order", [(RK23, 3), (RK45, 5), (DOP853, 8)])
def test_tableau(method, order):
    assert clausius.analyse(one_step_of(method), order=order)


def test_order():
    assert clausius.certify(one_step_of(RK45), "../systems/forced.toml",
                            order=5, cases=50)


@pytest.mark.parametrize("tolerance, verdict",
                         [(1e-16, "holds"), (1e-12, "inconclusive")])
def test_radau_needs_its_iteration_solved(monkeypatch, tolerance, verdict):
    def step(f, t, y, h):
        solver = Radau(f, t, y, h * np.inf, first_step=abs(h), atol=1e100,
                       jac=f.jacobian)
        solver.newton_tol = tolerance / 1e100  # it is in units of atol
        solver.step()
        return solver.y

    monkeypatch.setattr("scipy.integrate._ivp.radau.NEWTON_MAXITER", 50)
    found = clausius.certify(step, "../systems/predator-prey.toml", order=5,
                             cases=10, only="order")
    assert found["order"].verdict == verdict
