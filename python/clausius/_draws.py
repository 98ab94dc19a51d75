"""The random numbers of a step, which come from its request."""
from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._system import Array


class Draws:
    """Stands in for NumPy's Generator, or RandomState, or np.random."""

    def __init__(self, numbers: Iterable[float] | None = None) -> None:
        """With no numbers, it serves to count those that a step takes."""
        self._numbers = iter(
            itertools.cycle([0.3, -0.7, 0.5]) if numbers is None else numbers)
        self.taken = 0

    def standard_normal(self, size: Any = None, dtype: DTypeLike = float,
                        out: Array | None = None) -> Any:
        if out is not None:
            out[...] = self.standard_normal(out.shape)
            return out
        shape = () if size is None else size
        count = int(np.prod(shape))
        numbers = list(itertools.islice(self._numbers, count))
        if len(numbers) < count:
            raise ValueError("this step takes more draws than the first did: "
                             "take as many in every step")
        self.taken += count
        if size is None:
            return numbers[0]
        return np.array(numbers, dtype=dtype).reshape(shape)

    def normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0,
               size: Any = None) -> Any:
        if size is None:
            size = np.broadcast(loc, scale).shape or None
        return np.add(loc, np.multiply(scale, self.standard_normal(size)))

    def randn(self, *shape: int) -> Any:
        return self.standard_normal(shape or None)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"rng has no {name}: a step's draws are normal, "
                             "from standard_normal, normal or randn")
