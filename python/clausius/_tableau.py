"""Reads a Runge-Kutta tableau from running code.

If call j of the field returns the unit vector e_j, then from y = 0 and t = 0
call i is made at h a[i] and at the time h c[i], and the step ends at h b.
"""
from __future__ import annotations

import csv
import html
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from ._command import Error, as_toml, as_words, output_of
from ._results import Analysis, Result
from ._step import Step
from ._system import Array, System, source_of

_MOST_CALLS = 100
_LARGEST_DENOMINATOR = 10**7
# A step that is the method differs from it by rounding alone.
_ROUNDING = 1e-12

# Every variable, and time, is in each rate, and nothing is linear.
_NONLINEAR = {
    "state": ["u", "v", "w", "t"], "time": "t", "steps": [0.01, 1], "t_end": 1,
    "field": {"u": "sin(v + w*t) - u^2/3", "v": "cos(u*w + 2*t) - v/2",
              "w": "atan(u*v - t^2) + sin(3*w)/4"},
    "values": {"u": 0.625, "v": -0.875, "w": 1.25, "t": 0.375}}
_STEP_SIZES = (0.75, 0.296875, 0.015625)


def _reveal(step: Step) -> dict[str, Array]:
    times: list[float] = []
    stages: list[Array] = []

    def unit_vectors(t: float, y: Array) -> Array:
        if len(stages) == _MOST_CALLS:
            raise Error(f"{step.name} calls the field over {_MOST_CALLS} "
                        "times: only one explicit step of a fixed size can be "
                        "read. Widen its tolerances, or use certify")
        times.append(t)
        stages.append(np.array(y, dtype=float))
        return np.eye(1, _MOST_CALLS, len(stages) - 1).ravel()

    def no_derivative(*_: Any) -> None:
        raise Error(f"{step.name} takes derivatives of the field, and only an "
                    "explicit Runge-Kutta step can be read. Use certify")

    vars(unit_vectors).update(jacobian=no_derivative,
                              time_derivative=no_derivative)
    end = step.call(unit_vectors, 0.0, np.zeros(_MOST_CALLS), 1.0)
    b = step.checked(end, _MOST_CALLS)
    if not stages or not np.isfinite([b, *stages]).all():
        raise Error(f"{step.name} does not combine the values of its field")
    # A call that reaches the result by no path is for an error estimate.
    used = b[:len(stages)] != 0
    for i in reversed(range(len(stages))):
        used |= used[i] & (stages[i][:len(stages)] != 0)
    kept = np.flatnonzero(used) if used.any() else np.array([0])
    return {"a": np.array(stages)[np.ix_(kept, kept)], "b": b[kept],
            "c": np.array(times, dtype=float)[kept]}


def _as_typed(entries: Any) -> Any:
    """As a fraction where one rounds to it, so that a slip can be named."""
    if np.ndim(entries) > 0:
        return [_as_typed(entry) for entry in entries]
    near = Fraction(float(entries)).limit_denominator(_LARGEST_DENOMINATOR)
    is_it = abs(float(near) - entries) <= 2 * np.spacing(abs(entries))
    return str(near) if is_it else repr(float(entries))


def _difference_from(table: str, step: Step, folder: Path) -> str:
    """Where the step is not the tableau's on a nonlinear field, in words."""
    source = source_of(_NONLINEAR, folder)
    system = System(source)
    for h in _STEP_SIZES:
        rows = output_of("run", table, "--system", source, "--h", str(h),
                         "--count", "1", "--precision", "quad")
        due = np.array(list(csv.reader(rows.splitlines()))[-1][1:], float)
        difference = np.abs(step.state_after(system, h) - due)[:-1].max()
        if not difference <= _ROUNDING:
            return (f"On a nonlinear field, at h = {h}, the step differs by "
                    f"{difference:.1e} from the tableau that it shows at "
                    "h = 1, so it is no Runge-Kutta method. Is a factor h or "
                    "the start time missing, or does it adapt its size?")
    return ""


def analyse(step: Callable[..., Any], **options: Any) -> Analysis:
    """Proves the order of step(f, t, y, h), and names a wrong entry.

    The step must be an explicit Runge-Kutta method. The options are those of
    the command's analyse, such as order=5.
    """
    examined = Step(step)
    if not examined.takes_field or examined.takes_runs:
        raise TypeError("analyse needs one step, as step(f, t, y, h)")
    with np.errstate(all="ignore"):
        tableau = _reveal(examined)
    typed = {key: _as_typed(entries) for key, entries in tableau.items()}
    with tempfile.TemporaryDirectory(prefix="clausius-") as name:
        folder = Path(name)
        table = folder / "tableau.toml"
        table.write_text(as_toml({"name": examined.name,
                                  "kind": "runge-kutta", **typed}), "utf-8")
        if difference := _difference_from(str(table), examined, folder):
            unread: dict[str, Any] = {"order": None, "suspects": [], **tableau}
            return Analysis(False, difference + "\nNOT PASSED.",
                            html.escape(difference), {"analysis": unread})
        report = Path(options.pop("report", None) or folder / "report")
        text = output_of("analyse", str(table), "--report", str(report),
                         *as_words(options))
        page, data = Result.read(report, "analysis.json")
    data["analysis"].update(tableau)
    data["warnings"] = [x.split(": ", 1)[-1] for x in data["warnings"]]
    return Analysis(data["passed"], text, page, data)
