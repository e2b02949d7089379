"""Python's values as the text that the program reads, and its warnings as Python's."""

import os
import sys
import warnings
from decimal import Decimal, Inexact, localcontext
from fractions import Fraction
from types import FrameType

Length = int | float | Decimal | Fraction | str
"""A number, or text such as `2.4 m` or `23 1/2"`. A float means the decimal that it prints as."""


class InputWarning(UserWarning):
    """A guess that was made in reading input, or a file that was passed over."""


def as_text(value: object) -> str:
    if isinstance(value, Fraction):
        with localcontext() as context:
            context.traps[Inexact] = True
            try:
                return str(Decimal(value.numerator) / value.denominator)
            except Inexact:
                pass
    return str(value)


def flags(**options: object) -> list[str]:
    """`time_limit=5` becomes `--time-limit=5`. A list repeats its flag, and None leaves it out."""
    return [
        f"--{name.replace('_', '-')}={as_text(one)}"
        for name, value in options.items()
        for one in (value if isinstance(value, list | tuple) else [value])
        if one is not None
    ]


def warn_of(notes: list[str]) -> None:
    """Warns in the name of the first caller outside this package."""
    package, level = os.path.dirname(__file__), 1
    frame: FrameType | None = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=level)
