"""Tableaus that are read from running code."""
import numpy as np
import pytest
from steps import rk4

import clausius

A = [[], [1 / 2], [0, 3 / 4]]
B = [2 / 9, 1 / 3, 4 / 9]
C = [0, 1 / 2, 3 / 4]


def explicit(a=A, b=B, c=C):
    def step(f, t, y, h):
        rates = []
        for row, node in zip(a, c):
            rates.append(f(t + node * h, y + h * sum(map(np.dot, row, rates))))
        end = y + h * sum(map(np.dot, b, rates))
        f(t + h, end)  # as for an error estimate
        return end
    return step


def test_the_order_is_proved():
    found = clausius.analyse(rk4, order=4)
    assert found.passed and (found.order, found.stages) == (4, 4)
    assert found.c.tolist() == [0, 0.5, 0.5, 1]
    assert not clausius.analyse(rk4, order=5)
    assert clausius.analyse(explicit(), order=3).stages == 3


def test_a_wrong_entry_is_named():
    found = clausius.analyse(explicit(a=[[], [1 / 2], [0, 3 / 5]]), order=3)
    assert not found.passed
    assert (found.suspects[0].entry, found.suspects[0].repair) \
        == ("a[3][2]", "3/4")
    found = clausius.analyse(explicit(b=[2 / 9, 1 / 3, 5 / 9]), order=3)
    assert found.suspects[0].entry == "b[3]"


def test_a_right_table_that_is_used_wrongly_fails():
    found = clausius.analyse(explicit(c=[0, 0, 1 / 2]), order=3)
    assert (found.passed, found.order, found.order_with_time) == (False, 3, 1)


@pytest.mark.parametrize("step", [
    lambda f, t, y, h: y + h * f(t + h / 2, y + f(t, y) / 2),
    lambda f, t, y, h: y + h * f(h / 2, y + h / 2 * f(t, y)),
    lambda f, t, y, h: np.clip(rk4(f, t, y, h), -1, 1)])
def test_a_step_that_is_not_its_tableau_does_not_pass(step):
    found = clausius.analyse(step, order=2)
    assert not found.passed and "no Runge-Kutta method" in repr(found)


def test_an_iteration_is_refused():
    def implicit_euler(f, t, y, h):
        end = y
        while np.abs((new := y + h * f(t + h, end)) - end).max() > 1e-14:
            end = new
        return new

    with pytest.raises(clausius.Error, match="explicit"):
        clausius.analyse(implicit_euler)
