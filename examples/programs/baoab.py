"""BAOAB for examples/noise/langevin-pendulum.toml. Give --draws 1."""
import math
import sys


def step(h: float, friction_scale: float, q: float, p: float, m: float,
         k: float, T: float, gamma: float, draw: float) -> tuple[float, ...]:
    decay = math.exp(-friction_scale * gamma * h)
    p -= h / 2 * k * math.sin(q)
    q += h / 2 * p / m
    p = decay * p + math.sqrt(m * T * (1 - decay**2)) * draw
    q += h / 2 * p / m
    return q, p - h / 2 * k * math.sin(q)


for line in sys.stdin:
    print(*step(*map(float, line.split())), flush=True)
