"""Steps that take draws."""
import numpy as np
import pytest
from steps import SYSTEMS

import clausius
from clausius._draws import Draws

NOISE = SYSTEMS.parent / "noise"
QUICK = {"cases": 3, "only": ["weak-order"]}
WANDERING = {"state": ["x"], "field": {"x": "-x"}, "noise": [{"x": "sin(x)"}],
             "calculus": "stratonovich", "steps": [0.01, 0.2], "t_end": 1,
             "values": {"x": 1}, "ranges": {"x": [0.2, 1.2]}}


def maruyama(f, t, y, h, rng):
    noise = f.noise(t, y)
    return y + h * f(t, y) + noise @ rng.normal(0, np.sqrt(h), noise.shape[1])


def well(potential, gamma=(0.1, 2)):
    return {"state": ["q", "p"], "energy": f"p^2/2 + {potential}",
            "poisson": {"pairs": [["q", "p"]]}, "damping": "gamma",
            "temperature": 1, "steps": [0.01, 0.5], "t_end": 1,
            "values": {"q": 0, "p": 0, "gamma": gamma[1]},
            "ranges": {"q": [-2, 2], "p": [-2, 2], "gamma": list(gamma)}}


def baoab(variance=lambda z: -np.expm1(-2 * z), force=lambda x: x):
    def step(system, x, h, rng):
        z = system.friction_scale * system.values["gamma"] * h
        p = x[1:] + h / 2 * force(system.force(x[:1]))
        q = x[:1] + h / 2 * p
        p = np.exp(-z) * p + np.sqrt(variance(z)) * rng.standard_normal(1)
        q = q + h / 2 * p
        return q, p + h / 2 * force(system.force(q))
    return step


def test_a_case_is_read_on_its_own_side_of_a_kink():
    def verdict(step, q):
        return clausius.certify(
            step, well("abs(q)"), order=2, cases=1, h=0.5, only=["weak-order"],
            set={"q": q, "p": 0, "gamma": 1})["weak-order"].verdict

    assert verdict(baoab(), -1e-4) != "fails"
    for q in (-1e-2, 1e-2):
        assert verdict(baoab(), q) == "holds"
        assert verdict(baoab(force=lambda x: 1.01 * x), q) == "fails"
    assert clausius.certify(baoab(), well("abs(q)"), order=2, **QUICK)


@pytest.mark.parametrize("gamma, variance, verdict", [
    ((1e3, 2e3), lambda z: -np.expm1(-z), "fails"),
    ((1e3, 2e3), lambda z: 1 - np.exp(-2 * z), "holds"),
    ((1e5, 2e5), lambda z: -np.expm1(-z), "inconclusive"),
    ((0.1, 2), lambda z: z if z < 1e-3 else -np.expm1(-2 * z), "fails"),
    ((0.1, 2), lambda z: 2 * z if z < 1e-3 else -np.expm1(-2 * z), "holds")])
def test_only_short_steps_speak_of_the_limit(gamma, variance, verdict):
    found = clausius.certify(baoab(variance), well("q^2/2", gamma), cases=3,
                             only=["equilibrium"])
    assert found["equilibrium"].verdict == verdict


@pytest.mark.parametrize("k, right, stale", [
    (1, "holds", "fails"), (1e-6, "inconclusive", "inconclusive")])
def test_strong_friction_hides_no_wrong_force(k, right, stale):
    def verdict(is_stale):
        def step(system, x, h, rng):
            q, p = baoab()(system, x, h, rng)
            change = system.force(q) - system.force(x[:1])
            return q, p - is_stale * h / 2 * change

        return clausius.certify(step, well(f"{k}*q^2/2", (500, 1000)),
                                order=2, cases=1,
                                only=["weak-order"])["weak-order"].verdict

    assert (verdict(False), verdict(True)) == (right, stale)


def test_a_fast_decay_does_not_fall_between_the_nodes_of_a_fit():
    gamma = 1e5
    system = {"state": ["x"], "field": {"x": f"-{gamma}*x"},
              "noise": [{"x": 1}], "steps": [0.01, 0.5], "t_end": 1,
              "values": {"x": 1}, "ranges": {"x": [0.5, 2]}}

    def verdict(rate):
        def step(system, x, h, rng):
            variance = -np.expm1(-2 * gamma * h) / (2 * gamma)
            return rng.normal(np.exp(-rate * h) * x, np.sqrt(variance))
        return clausius.certify(step, system, **QUICK)["weak-order"].verdict

    assert (verdict(gamma), verdict(1.01 * gamma)) == ("holds", "fails")
    del system["noise"]
    found = clausius.certify(lambda f, t, y, h: np.exp(-gamma * h) * y,
                             system, cases=3, only=["order"])
    assert found["order"].verdict != "fails"


def test_a_stage_may_cross_a_kink_that_the_step_does_not():
    def platen(system, x, h, rng):
        w, root = np.sqrt(h) * rng.standard_normal(), np.sqrt(h)
        g, y = system.noise(x)[:, 0], x + h * system.field(x)
        up, down = (system.noise(y + s * g)[:, 0] for s in (root, -root))
        return (x + h / 2 * (system.field(x) + system.field(y + g * w))
                + (up + down + 2 * g) * w / 4
                + (up - down) * (w * w - h) / root / 4)

    system = {**WANDERING, "noise": [{"x": "1 + max(x, 0)"}],
              "calculus": "ito"}
    assert clausius.certify(platen, system, order=2, cases=1, h=0.2,
                            set={"x": 0.7, "draw.1": 0}, only=["weak-order"])


@pytest.mark.parametrize("excess, verdict, words", [
    (1.5e-12, "inconclusive", "little more than the program's rounding"),
    (1e-9, "fails", "the variance of p"), (np.nan, "fails", "not finite")])
def test_a_defect_near_the_rounding_does_not_hold(excess, verdict, words):
    step = baoab(lambda z: -np.expm1(-2 * z) * (1 + excess))
    found = clausius.certify(step, well("q^2/2"), cases=1, h=0.5,
                             set={"q": 1, "p": 1, "gamma": 1},
                             only=["weak-order"])["weak-order"]
    assert found.verdict == verdict and words in found.reason


def test_a_stage_in_the_root_of_h_gets_its_true_order():
    def sriw1(system, x, h, rng):  # Roessler, 2010
        def g(y):
            return np.sqrt(h) * system.noise(y)[:, 0]

        u, v = rng.standard_normal(2)
        area = (u + v / np.sqrt(3)) / 2
        f1, g1 = h * system.field(x), g(x)
        g2, g3 = g(x + f1 / 4 + g1 / 2), g(x + f1 - g1)
        g4 = g(x + f1 / 4 - 5 * g1 + 3 * g2 + g3 / 2)
        f2 = h * system.field(x + 0.75 * f1 + 1.5 * g1 * area)
        integrals = np.array([u, (u**2 - 1) / 2, area, (u**3 - 3 * u) / 6])
        weights = integrals @ [[-3, 4, 2, 0], [-3, 4, -1, 0],
                               [6, -4, -2, 0], [-6, 5, -2, 3]]
        return x + (f1 + 2 * f2 + weights @ [g1, g2, g3, g4]) / 3

    system = {**WANDERING, "calculus": "ito", "steps": [1e-5, 1e-4]}
    first, second = (
        clausius.certify(sriw1, system, order=order, cases=1, h=1e-4,
                         set={"x": 1}, only=["weak-order"])["weak-order"]
        for order in (1, 2))
    assert first.verdict == "holds"
    assert "h^(5/2), where 0 is due" in second.reason


@pytest.mark.parametrize("gamma, power", [(1, 1), (1e-4, None)])
def test_no_power_is_given_where_a_lower_one_could_hide(gamma, power):
    def bao(system, x, h, rng):
        p = x[1:] + h * system.force(x[:1])
        z = system.friction_scale * gamma * h
        spread = np.sqrt(-np.expm1(-2 * z))
        return x[:1] + h * p, rng.normal(np.exp(-z) * p, spread)

    found = clausius.certify(bao, well("q^2/2", (gamma / 2, gamma)), cases=1,
                             only=["equilibrium"]).json["systems"][0]
    assert found["properties"]["equilibrium"]["powers"]["q"] == power


@pytest.mark.parametrize("excess, power", [(0, 2), (1e-3, None)])
def test_no_power_is_given_that_the_slopes_drift_from(excess, power):
    step = baoab(lambda z: -np.expm1(-2 * z) * (1 + excess * z))
    found = clausius.certify(step, well("q^2/2", (0.005, 0.01)), cases=1,
                             only=["equilibrium"])
    assert found["equilibrium"].powers["p"] == power


def test_no_variance_is_exact_at_a_step_too_short_to_tell():
    def powers(h):
        found = clausius.certify(baoab(), well("q^2/2"), h=h, cases=1,
                                 only=["equilibrium"])
        return found.json["systems"][0]["properties"]["equilibrium"]["powers"]

    assert powers(0.5) == {"q": "exact", "p": 2}
    assert powers(1e-5)["p"] != "exact"


def test_the_noise_comes_from_the_system():
    for name in ("growth", "fluctuating-harmonic"):
        found = clausius.certify(maruyama, NOISE / f"{name}.toml", **QUICK)
        assert found.passed and found["weak-order"].value == 1


def test_heun_needs_the_drift_of_stratonovich():
    def heun(system, x, h, rng, drift="stratonovich_field"):
        dw = np.sqrt(h) * rng.standard_normal(1)

        def change(y):
            return h * getattr(system, drift)(y) + system.noise(y) @ dw
        return x + (change(x) + change(x + change(x))) / 2

    assert clausius.certify(heun, WANDERING, **QUICK)
    found = clausius.certify(
        lambda system, x, h, rng: heun(system, x, h, rng, "field"),
        WANDERING, **QUICK)
    assert "take stratonovich_field" in found["weak-order"].reason


def test_the_variances_are_data():
    found = clausius.certify(maruyama, NOISE / "langevin-harmonic.toml", h=0.5,
                             cases=1, only=["equilibrium"])["equilibrium"]
    assert found.variances == pytest.approx({"q": 28 / 13, "p": 32 / 13})
    assert max(found.variances.values()) == dict(found.variances)["p"]


def test_a_step_without_rng_is_told_so():
    found = clausius.certify(lambda f, t, y, h: y + h * f(t, y),
                             NOISE / "growth.toml", **QUICK)
    assert "a parameter rng" in found["weak-order"].reason


def test_draws_come_in_numpys_shapes():
    rng = Draws(range(16))
    assert rng.standard_normal() == 0
    assert rng.standard_normal(size=(1, 2)).tolist() == [[1, 2]]
    assert rng.normal([0, 10], 2).tolist() == [6, 18]
    assert rng.normal(scale=-1) == -5
    assert rng.randn(2, 1).tolist() == [[6], [7]]
    assert rng.standard_normal(out=np.empty(2)).tolist() == [8, 9]
    with pytest.raises(ValueError, match="as many in every step"):
        rng.standard_normal(7)
    with pytest.raises(AttributeError, match="draws are normal"):
        rng.uniform()


@pytest.mark.parametrize("mass, words", [("m1", "equal m"), ("", "every m")])
def test_a_wrong_mass_is_named(mass, words):
    pair = {"state": ["a", "b"], "field": {"a": "-a", "b": "-b"},
            "noise": [{"a": "sqrt(m1)"}, {"b": "sqrt(m2)"}],
            "steps": [0.01, 0.2], "t_end": 1,
            "values": {"a": 1, "b": 1, "m1": 1, "m2": 1},
            "ranges": dict.fromkeys(["a", "b", "m1", "m2"], [0.5, 2])}

    def step(system, x, h, rng):
        spread = np.sqrt(h * system.values.get(mass, 1))
        return x - h * x + rng.normal(0, spread, 2)

    found = clausius.certify(step, pair, **QUICK)["weak-order"]
    assert f"right only for {words}" in found.reason


def test_a_method_with_a_memory_does_not_pass_without_its_noise():
    def adams(f, t, y, h, n):
        last = f(t, y)
        for _ in range(n):
            y, last = y + h * (3 * f(t, y) - last) / 2, f(t, y)
        return y

    found = clausius.certify(adams, NOISE / "growth.toml", cases=3)
    assert found.memory and not found.passed
