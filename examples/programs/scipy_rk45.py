"""One step of SciPy's RK45, of exactly the size asked for, on the pendulum.

    clausius certify --exec "python3 scipy_rk45.py" --system pendulum --order 5
"""
import math
import sys

from scipy.integrate import RK45


def step(h: float, friction_scale: float, q: float, p: float, S: float,
         m: float, k: float, T: float, gamma: float) -> list[float]:
    rate = friction_scale * gamma

    def field(_t: float, x: list[float]) -> list[float]:
        return [x[1] / m,
                -k * math.sin(x[0]) - rate * x[1],
                rate * x[1]**2 / (m * T)]

    # The tolerance is so wide that the first step is always accepted.
    solver = RK45(field, 0, [q, p, S], h, first_step=abs(h), atol=1e100)
    solver.step()
    return [float(value) for value in solver.y]


for line in sys.stdin:
    print(*step(*map(float, line.split())), flush=True)
