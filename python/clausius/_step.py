"""A user's step, in either form, as a function of one request."""
from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ._draws import Draws
from ._system import Array, Field, System

_FORMS = "step(system, x, h) or step(f, t, y, h)"


class Step:
    def __init__(self, function: Callable[..., Any]) -> None:
        if not callable(function):
            raise TypeError(f"a step is a function, {_FORMS}")
        self._function = function
        self._signature = inspect.signature(function)
        parameters = self._signature.parameters
        name = getattr(function, "__name__", "")
        self.name: str = name if name.isidentifier() else "step"
        self.takes_runs = "n" in parameters
        self.takes_draws = "rng" in parameters
        self._ordinary = [
            name for name, x in parameters.items()
            if name not in ("n", "rng") and x.default is x.empty
            and x.kind in (x.POSITIONAL_ONLY, x.POSITIONAL_OR_KEYWORD)]
        if len(self._ordinary) not in (3, 4):
            raise TypeError(f"a step is {_FORMS}, with n for runs or rng for "
                            f"draws, and not {self.name}{self._signature}")
        self.takes_field = len(self._ordinary) == 4

    def count_draws(self, system: System) -> int:
        """The most that a short or a long step takes."""
        counters = [Draws(), Draws()] if self.takes_draws else []
        for rng, share in zip(counters, (1, 0.01)):
            self.state_after(system, share * system.longest_step, rng=rng)
        return max((rng.taken for rng in counters), default=0)

    def call(self, *ordinary: Any, n: int = 1,
             rng: Draws | None = None) -> Any:
        bound = self._signature.bind_partial()
        bound.arguments.update(zip(self._ordinary, ordinary))
        if self.takes_runs:
            bound.arguments["n"] = n
        if self.takes_draws:
            bound.arguments["rng"] = rng or Draws(())
        bound.apply_defaults()
        return self._function(*bound.args, **bound.kwargs)

    def state_after(self, system: System, h: float, n: int = 1,
                    rng: Draws | None = None) -> Array:
        x = system.start.copy()
        if not self.takes_field:
            return self.checked(self.call(system, x, h, n=n, rng=rng), len(x))
        f = Field(system)
        t, y = f.split(x)
        y = self.checked(self.call(f, t, y, h, n=n, rng=rng), len(y))
        return f.join(t + n * h, y)

    def checked(self, result: Any, length: int) -> Array:
        """The numbers of a state, which may come in parts, as in (q, p)."""
        if result is None:
            raise TypeError(f"{self.name} must return the new state")
        parts = result if isinstance(result, (tuple, list)) else [result]
        state: Array = np.concatenate([np.ravel(x) for x in parts])
        if len(state) != length or np.iscomplexobj(state):
            raise ValueError(f"{self.name} must return {length} real numbers, "
                             f"and returned {result!r}")
        return state
