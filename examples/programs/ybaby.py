"""YBABY for the pendulum, in plain Python. Put your own step in its place.

    clausius certify --exec "python3 ybaby.py" --system pendulum --order 2
"""
import math
import sys


def step(h: float, friction_scale: float, q: float, p: float, S: float,
         m: float, k: float, T: float, gamma: float) -> tuple[float, ...]:
    decay = math.exp(-friction_scale * gamma * h / 2)
    heating = (1 - decay**2) / (2 * m * T)
    p, S = p * decay, S + heating * p * p
    p -= h / 2 * k * math.sin(q)
    q += h * p / m
    p -= h / 2 * k * math.sin(q)
    p, S = p * decay, S + heating * p * p
    return q, p, S


for line in sys.stdin:
    print(*step(*map(float, line.split())), flush=True)
