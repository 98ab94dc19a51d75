"""What the command found, as Python objects."""
from __future__ import annotations

import html
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any


class Record:
    """An object of the command's JSON, whose keys are attributes too."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data = data

    def __getitem__(self, key: str) -> Any:
        return _wrapped(self.data[key])

    def __getattr__(self, key: str) -> Any:
        if key != "data" and key in self.data:
            return self[key]
        if key in ("keys", "values", "items"):
            return getattr({name: self[name] for name in self}, key)
        raise AttributeError(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def __eq__(self, other: object) -> bool:
        return self.data == getattr(other, "data", other)

    def __repr__(self) -> str:
        return repr(self.data)


def _wrapped(value: Any) -> Any:
    if isinstance(value, list):
        return [_wrapped(item) for item in value]
    return Record(value) if isinstance(value, dict) else value


class Finding(Record):
    """One property. It is true if it holds."""

    def __init__(self, name: str, data: Mapping[str, Any]) -> None:
        usual = dict.fromkeys(["value", "defect_order", "counterexample"])
        super().__init__({"name": name, "reason": "", **usual, **data})

    def __bool__(self) -> bool:
        return bool(self.verdict == "holds")

    def __repr__(self) -> str:
        said = self.reason or ("" if self.value is None else self.value)
        return f"<{self.name} {self.verdict}{said and f': {said}'}>"


class Result:
    """It prints as the command's table, and shows as its page in Jupyter."""

    def __init__(self, passed: bool, text: str, page: str,
                 data: Mapping[str, Any]) -> None:
        self.passed = passed
        self.text = text
        self.page = page
        self.json = data
        self.warnings: list[str] = data.get("warnings", [])

    @staticmethod
    def read(report: Path, name: str) -> tuple[str, Any]:
        page = (report / "index.html").read_text(encoding="utf-8")
        return page, json.loads((report / name).read_bytes())

    def _obstacles(self) -> list[str]:
        return []

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        warnings = "".join(f"warning: {x}\n" for x in self.warnings)
        return warnings + self.text.rstrip()

    def __repr__(self) -> str:
        """pytest shows this in a failed assert, and cuts it if it is long."""
        if self.passed:
            return f"<{type(self).__name__} PASSED>"
        return f"<NOT PASSED: {'; '.join(self._obstacles())}>"

    def _repr_html_(self) -> str:
        # In a frame, so that the page's style does not reach the notebook.
        return (f'<iframe srcdoc="{html.escape(self.page)}" '
                'style="width: 100%; height: 40em; border: 0"></iframe>')


class Certificate(Result):
    """found["order"] is a Finding."""

    @property
    def memory(self) -> bool | None:
        memory: bool | None = self.json["systems"][0]["memory"]
        return memory

    @property
    def findings(self) -> dict[str, Finding]:
        found = self.json["systems"][0]["properties"]
        return {name: Finding(name, data) for name, data in found.items()}

    def __getitem__(self, name: str) -> Finding:
        findings = self.findings
        if name not in findings:
            raise KeyError(f"{name} is not among {', '.join(findings)}")
        return findings[name]

    def _obstacles(self) -> list[str]:
        required = map(self.__getitem__, self.json["required"])
        return [repr(x)[1:-1] for x in required if not x]


class Convergence(Result):
    """It has the study's keys: observed_order, exact_order, rows and more."""

    def __getattr__(self, key: str) -> Any:
        if key == "json":
            raise AttributeError(key)
        return getattr(Record(self.json["studies"][0]), key)

    def _obstacles(self) -> list[str]:
        return [f"the observed order is {self.observed_order}, "
                f"and the exact one {self.exact_order}"]


class Analysis(Result):
    """It has the analysis's keys, such as order and suspects, and a, b, c."""

    def __getattr__(self, key: str) -> Any:
        if key == "json":
            raise AttributeError(key)
        return getattr(Record(self.json["analysis"]), key)

    def _obstacles(self) -> list[str]:
        lines = self.text.rstrip().split("\n\n")[-1].splitlines()
        return [x.rstrip(".") for x in lines if x != "NOT PASSED."]
