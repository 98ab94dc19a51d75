"""Calls, results and exceptions."""
import threading

import numpy as np
import pytest
from steps import FORCED, KEPLER, SYSTEMS, euler, rk4, verlet

import clausius

QUICK = {"cases": 3, "only": ["order"]}
SPRING = {"state": ["q", "p"], "energy": "(p^2 + k*q^2)/2", "t_end": 1,
          "poisson": {"pairs": [("q", "p")]}, "steps": np.array([0.01, 0.2]),
          "values": {"q": 1, "p": 0, "k": np.float64(2)},
          "ranges": {"q": [-1, 1], "p": [-1, 1]}}


def test_a_certificate_is_data_text_and_a_page():
    found = clausius.certify(verlet, KEPLER, order=2, cases=5)
    assert found.passed is True and found.memory is None
    assert found["poisson"].verdict == "holds" and found["order"].value == 2
    assert found["energy"].defect_order == 3 and not found["energy"]
    assert "Certificate of verlet" in str(found)
    assert "only first steps" in str(found)
    assert "Certificate of verlet" in found._repr_html_()


def test_a_failure_explains_itself_and_its_replay_fails_again():
    system = SPRING
    found = clausius.certify(verlet, system, order=3, **QUICK)
    with pytest.raises(AssertionError, match="the order is 2, not 3"):
        assert found.passed
    assert not eval(str(found).split("replay: ")[1].splitlines()[0])
    assert found["order"].counterexample.replay.startswith("clausius.certify(")


def test_a_field_leaves_time_out_and_has_its_derivatives():
    def rosenbrock_euler(f, t, y, h):
        matrix = np.eye(2) - h / 2 * f.jacobian(t, y)
        rate = f(t, y) + h / 2 * f.time_derivative(t, y)
        return y + h * np.linalg.solve(matrix, rate)

    assert clausius.certify(rosenbrock_euler, FORCED, order=2, **QUICK)


@pytest.mark.parametrize("name", ["two-gas", "soft-pair", "rigid-body",
                                  "spherical-pendulum", "mass-action"])
def test_the_exported_field_is_the_systems(name):
    def heun(system, x, h):
        rate = system.field(x)
        return x + h * rate + h * h / 2 * system.jacobian(x) @ rate

    assert clausius.certify(heun, SYSTEMS / f"{name}.toml", order=2, **QUICK)


def test_the_field_has_the_friction_scale():
    found = clausius.certify(rk4, "pendulum", cases=3, only="casimir")
    assert found.passed


def test_converge_measures_the_order():
    study = clausius.converge(rk4, FORCED, t_end=2, order=4)
    assert study.passed and study.exact_order == 4
    assert study.observed_order == pytest.approx(4, abs=0.15)
    assert not clausius.converge(euler, FORCED, t_end=1, h=[0.02, 0.01, 0.005],
                                 order=2)


def test_the_steps_own_exception_reaches_the_caller():
    def broken(system, x, h):
        return system.values["mass"]

    with pytest.raises(KeyError, match="mass"):
        clausius.certify(broken, KEPLER)


def test_an_interrupt_ends_the_command():
    def interrupted(system, x, h):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        clausius.certify(interrupted, KEPLER)


@pytest.mark.parametrize("call, error, words", [
    (lambda: clausius.certify(verlet, "kepple"), clausius.Error, "kepple"),
    (lambda: clausius.certify(verlet, KEPLER, case=3), ValueError, "--cases"),
    (lambda: clausius.certify(lambda x, h: x, KEPLER), TypeError, "system, x"),
    (lambda: clausius.certify(lambda s, x, h: None, KEPLER), TypeError, "ret"),
    (lambda: clausius.certify(lambda s, x, h: x[:2], KEPLER), ValueError, "4"),
    (lambda: clausius.analyse(verlet), TypeError, "f, t, y, h")])
def test_a_wrong_call_raises(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_missing_command_is_named(monkeypatch):
    monkeypatch.setenv("CLAUSIUS", "/no/such/clausius")
    with pytest.raises(clausius.Error, match="/no/such/clausius"):
        clausius.certify(verlet, KEPLER)


def test_it_works_in_a_thread_and_writes_a_report(tmp_path):
    thread = threading.Thread(target=clausius.certify, args=(verlet, KEPLER),
                              kwargs={"report": tmp_path, **QUICK})
    thread.start()
    thread.join()
    assert "clausius.certify(verlet" in (tmp_path / "index.html").read_text()
