"""Steps and systems that the tests share."""
from pathlib import Path

SYSTEMS = Path(__file__).parents[2] / "examples" / "systems"
KEPLER = SYSTEMS / "kepler.toml"
FORCED = SYSTEMS / "forced.toml"


def verlet(system, x, h):
    q, p = x[system.positions], x[system.momenta]
    p = p + h / 2 * system.force(q)
    q = q + h * system.velocity(p)
    return q, p + h / 2 * system.force(q)


def euler(f, t, y, h):
    return y + h * f(t, y)


def rk4(f, t, y, h):
    k1 = f(t, y)
    k2 = f(t + h / 2, y + h / 2 * k1)
    k3 = f(t + h / 2, y + h / 2 * k2)
    return y + h * (k1 + 2 * k2 + 2 * k3 + f(t + h, y + h * k3)) / 6


def verdicts(found):
    return {name: x.verdict for name, x in found.findings.items()}
