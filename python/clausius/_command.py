"""The command: where it is, and how values are spelt for it."""
from __future__ import annotations

import json
import numbers
import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from typing import Any


class Error(ValueError):
    """The call or an input is wrong: the command's exit status 2."""


def executable() -> str:
    name = os.environ.get("CLAUSIUS") or "clausius"
    found = shutil.which(name)
    if found is None:
        raise Error(f"the command {name} was not found: install it, or set "
                    "CLAUSIUS to its path")
    return found


def raise_if_refused(status: int, errors: str) -> None:
    if status not in (0, 1):
        cause = errors.partition("clausius: ")[2] or errors
        raise Error(cause.strip() or f"the command ended with status {status}")


def output_of(*words: str) -> str:
    done = subprocess.run([executable(), *words], capture_output=True,
                          encoding="utf-8", stdin=subprocess.DEVNULL)
    raise_if_refused(done.returncode, done.stderr)
    return done.stdout


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def as_words(options: Mapping[str, Any]) -> list[str]:
    """t_end=3 is --t-end 3, a list has commas, and a dict is for --set."""
    words = []
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if value is None or value is False:
            continue
        if value is True:
            words.append(flag)
        elif isinstance(value, Mapping):
            for name, number in value.items():
                words += [flag, f"{name}={number}"]
        elif _is_list(value):
            words += [flag, ",".join(map(str, value))]
        else:
            words += [flag, str(value)]
    return words


def as_toml(table: Mapping[str, Any]) -> str:
    def entry(key: str, value: Any) -> str:
        return f"{spelt(key)} = {spelt(value)}"

    def spelt(value: Any) -> str:
        if isinstance(value, (str, bool)):
            return json.dumps(value, ensure_ascii=False)
        if isinstance(value, numbers.Number):
            return str(value) if "/" not in str(value) else f'"{value}"'
        if isinstance(value, Mapping):
            return "{" + ", ".join(entry(*x) for x in value.items()) + "}"
        if _is_list(value):
            return "[" + ", ".join(map(spelt, value)) + "]"
        raise TypeError(f"{value!r} is no number, formula, list or dict")

    return "".join(entry(*x) + "\n" for x in table.items())
