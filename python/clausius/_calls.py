"""certify and converge."""
from __future__ import annotations

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ._command import as_words
from ._results import Certificate, Convergence, Result
from ._server import Server
from ._step import Step
from ._system import System, SystemLike, source_of

_Kind = TypeVar("_Kind", bound=Result)
# In this process a step may compile, or stop in a debugger.
_NO_TIME_LIMIT = 1000000


def _examine(kind: type[_Kind], command: str, data_file: str,
             function: Callable[..., Any], system: SystemLike,
             options: dict[str, Any]) -> _Kind:
    step = Step(function)
    with tempfile.TemporaryDirectory(prefix="clausius-") as name:
        folder = Path(name)
        source = source_of(system, folder)
        report = Path(options.pop("report", None) or folder / "report")
        words = [command, "--system", source, "--report", str(report),
                 *as_words({"timeout": _NO_TIME_LIMIT, **options})]
        status, text = Server(step, System(source)).run(words, folder)
        page, data = Result.read(report, data_file)
    # A replay names a dict, and not the file that it was written to.
    text = text.replace(f'"{folder / "system.toml"}"', "system")
    return kind(status == 0, text, page, data)


def certify(step: Callable[..., Any], system: SystemLike,
            **options: Any) -> Certificate:
    """Certifies a step on a built-in system, a file or a dict.

    The options are the command's: order=2, cases=100, require=["order"],
    only=[...], h="0.01:0.1", set={"m": 2}, report="folder" and so on.
    A wrong call raises. A certificate that fails does not.
    """
    return _examine(Certificate, "certify", "certificate.json", step, system,
                    options)


def converge(step: Callable[..., Any], system: SystemLike,
             **options: Any) -> Convergence:
    """Measures a step's error against its size, with the command's options."""
    return _examine(Convergence, "converge", "convergence.json", step, system,
                    options)
