"""Certifies the order and structure of a step that is written in Python.

    def step(system, x, h): ...    # returns the new state
    def step(f, t, y, h): ...      # or in the form of ODE libraries

    found = clausius.certify(step, "kepler.toml", order=2)

A step with a parameter `n` is asked for runs of n steps. The mathematics is
that of the command `clausius`, which is found by CLAUSIUS or on the path.
"""
from ._calls import certify, converge
from ._command import Error
from ._results import Analysis, Certificate, Convergence, Finding, Record
from ._system import System
from ._tableau import analyse

__all__ = ["Analysis", "Certificate", "Convergence", "Error", "Finding",
           "Record", "System", "analyse", "certify", "converge"]
