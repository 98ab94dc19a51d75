"""A system as a step sees it, from the source that the command exports."""
from __future__ import annotations

import copy
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._command import as_toml, output_of

Array = NDArray[np.float64]
SystemLike = Union[str, "os.PathLike[str]", Mapping[str, Any]]


def source_of(system: SystemLike, folder: Path) -> str:
    """What the command calls it. A dict is written to a file in `folder`."""
    if not isinstance(system, Mapping):
        return os.fspath(system)
    path = folder / "system.toml"
    path.write_text(as_toml({"name": "system", **system}), encoding="utf-8")
    return str(path)


class System:
    """The formulas of a system, with the parameters of one request.

    name            what certificates call it
    state           the names of the entries of x
    values          the parameters, by name
    friction_scale  multiplies the friction, and the variance of any noise;
                    `field`, `jacobian` and `noise` have it
    positions       the places in x of each canonical pair's position,
    momenta         and of its momentum
    time            the place of the variable that is time, or None
    """

    def __init__(self, source: str) -> None:
        self._code: dict[str, Any] = {}
        exec(output_of("export", source, "--language", "python"), self._code)
        self.name: str = self._code["NAME"]
        self.state: list[str] = self._code["STATE"]
        self.positions: list[int] = self._code["POSITIONS"]
        self.momenta: list[int] = self._code["MOMENTA"]
        self.time: int | None = self._code["TIME"]
        self.longest_step: float = self._code["STEPS"][1]
        self._bind(self._code["NOMINAL_STATE"],
                   self._code["NOMINAL_PARAMETERS"], 1)

    def _bind(self, x: ArrayLike, parameters: Sequence[float],
              friction_scale: float) -> None:
        self.start: Array = np.array(x, dtype=float)
        self._parameters = parameters
        self.values = dict(zip(self._code["PARAMETERS"], parameters))
        self.friction_scale = friction_scale

    def at(self, x: ArrayLike, parameters: Sequence[float],
           friction_scale: float) -> System:
        bound = copy.copy(self)
        bound._bind(x, parameters, friction_scale)
        return bound

    def _evaluate(self, function: str, x: ArrayLike, *more: float) -> Any:
        if function not in self._code:
            raise ValueError(f"{self.name} has no {function}")
        state = np.asarray(x)
        if state.shape[:1] != self.start.shape:
            raise ValueError(f"{function} needs the {len(self.state)} numbers "
                             f"of a state, not the shape {state.shape}")
        return self._code[function](state, self._parameters, *more)

    def _start_with(self, places: list[int], part: ArrayLike) -> Array:
        given = np.ravel(part)
        if len(given) != len(places):
            raise ValueError(f"{self.name} has {len(places)} canonical pairs, "
                             f"and {len(given)} numbers were given")
        x = self.start.astype(np.result_type(given, float))
        x[places] = given
        return x

    def field(self, x: ArrayLike) -> Array:
        """The rate of each variable, with any forces of constraint."""
        return np.asarray(self._evaluate("field", x, self.friction_scale))

    def jacobian(self, x: ArrayLike) -> Array:
        return np.asarray(self._evaluate("jacobian", x, self.friction_scale))

    def noise(self, x: ArrayLike) -> Array:
        """G in dx = field dt + G dW, which is meant in Ito's sense."""
        return np.asarray(self._evaluate("noise", x, self.friction_scale))

    def stratonovich_field(self, x: ArrayLike) -> Array:
        """The drift of the same equation in Stratonovich's sense."""
        return np.asarray(
            self._evaluate("stratonovich_field", x, self.friction_scale))

    def energy(self, x: ArrayLike) -> float:
        return float(self._evaluate("energy", x))

    def entropy(self, x: ArrayLike) -> float:
        return float(self._evaluate("entropy", x))

    def force(self, q: ArrayLike) -> Array:
        """-dE/dq, in the shape of q. The rest of the state is the start's."""
        x = self._start_with(self.positions, q)
        return np.reshape(self._evaluate("force", x), np.shape(q))

    def velocity(self, p: ArrayLike) -> Array:
        """dE/dp, in the shape of p. The rest of the state is the start's."""
        x = self._start_with(self.momenta, p)
        return np.reshape(self._evaluate("velocity", x), np.shape(p))

    def constraints(self, x: ArrayLike) -> Array:
        """Each constraint, and then with canonical pairs the rate of each."""
        return np.asarray(self._evaluate("constraints", x))

    def constraint_gradients(self, x: ArrayLike) -> Array:
        return np.asarray(self._evaluate("constraint_gradients", x))


class Field:
    """f(t, y) of ODE libraries, where y is the state without its time."""

    def __init__(self, system: System) -> None:
        self.system = system
        self._rest = [i for i in range(len(system.state)) if i != system.time]

    def split(self, x: Array) -> tuple[float, Array]:
        time = self.system.time
        return 0.0 if time is None else float(x[time]), x[self._rest]

    def join(self, t: float, y: ArrayLike) -> Array:
        time = self.system.time
        y = np.asarray(y)
        return y if time is None else np.insert(y, time, t, axis=0)

    def __call__(self, t: float, y: ArrayLike) -> Array:
        return self.system.field(self.join(t, y))[self._rest]

    def jacobian(self, t: float, y: ArrayLike) -> Array:
        whole = self.system.jacobian(self.join(t, y))
        return whole[np.ix_(self._rest, self._rest)]

    def noise(self, t: float, y: ArrayLike) -> Array:
        return self.system.noise(self.join(t, y))[self._rest]

    def time_derivative(self, t: float, y: ArrayLike) -> Array:
        if self.system.time is None:
            return np.zeros(len(self._rest))
        whole = self.system.jacobian(self.join(t, y))
        return whole[self._rest, self.system.time]
