"""Exact one-dimensional bin packing, with every answer checked.

>>> import cutbench
>>> cutbench.solve([44, 44, 32, 32, 24, 24], 100).bins
2
"""

from importlib.metadata import version

from ._arguments import InputWarning
from ._instances import Instance, generate, read
from ._native import InputError
from ._records import load
from ._solving import Solution, Verdict, solve, verify

__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "Solution",
    "Verdict",
    "generate",
    "load",
    "read",
    "solve",
    "verify",
]
__version__ = version("cutbench")
