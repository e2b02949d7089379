"""Solving an instance, and checking an answer."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._arguments import Length, as_text, flags, warn_of
from ._instances import Instance, Lengths, as_instance


class Solution:
    """A checked case. Each field of `cutbench solve --format json` is an attribute.

    A field that the JSON leaves out is None, but `warnings` is always a list. In a notebook, the
    packing draws itself.
    """

    instance: str
    variant: str
    seed: int
    status: Literal["optimal", "limit", "error", "wrong"]
    bins: int | None
    lower_bound: int
    nodes: int | None
    work: int | None
    seconds: float
    cpu_seconds: float
    hash: str
    items: int
    ffd: int
    params: dict[str, str]
    cuts: list[dict[str, Any]]
    peak_memory: int | None = None
    stopped: str | None = None
    proof: str | None = None
    optimum: int | None = None
    numbers: dict[str, float] | None = None
    failure: dict[str, str] | None = None
    packing: list[dict[str, Any]] | None = None
    certificate: dict[str, Any] | None = None
    material: str | None = None
    unit: str | None = None
    kerf: float | None = None
    plan: list[dict[str, Any]] | None = None
    totals: dict[str, float] | None = None
    warnings: list[str]

    def __init__(self, case: str, text: str, svg: str | None) -> None:
        self.warnings = []
        self.__dict__.update(json.loads(case))
        self._json, self._text, self._svg = case, text, svg

    def to_json(self) -> str:
        """The line that the program would print, with every digit of each length."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """The same as a dictionary."""
        return dict(json.loads(self._json))

    def to_svg(self) -> str | None:
        """A drawing of the packing, if there is one."""
        return self._svg

    _repr_svg_ = to_svg

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Solution {self._text.splitlines()[0]}>"


def solve(
    lengths: Instance | Lengths,
    capacity: Length | None = None,
    *,
    quantities: Iterable[int] | None = None,
    kerf: Length | None = None,
    variant: str | None = None,
    time_limit: float | str | None = None,
    work_limit: int | str | None = None,
    seed: int | None = None,
) -> Solution:
    """Packs lengths, a mapping from lengths to quantities, or an Instance.

    With no limit, it stops after 60 seconds with the best packing and bound that it has. Other
    threads run meanwhile, and Ctrl-C raises KeyboardInterrupt.
    """
    instance = as_instance(lengths, capacity, quantities, kerf)
    options = flags(variant=variant, time_limit=time_limit, work_limit=work_limit, seed=seed)
    solution = Solution(*_native.solve(instance._portable, options))
    warn_of([note for note in solution.warnings if note not in instance.warnings])
    return solution


@dataclass(frozen=True)
class Verdict:
    """What the checker could confirm of an answer. It is true if the answer is valid."""

    valid: bool
    """Whether it has a valid packing, and nothing in it is wrong."""
    bins: int | None
    lower_bound: int
    proof: str | None
    """`certified` if the checker confirmed the bound, `search` if optimality is only claimed."""
    message: str | None
    """Why it is not valid."""

    def __bool__(self) -> bool:
        return self.valid


def verify(
    lengths: Instance | Lengths,
    answer: Solution | str | Mapping[str, Any] | Iterable[Any],
    capacity: Length | None = None,
    *,
    quantities: Iterable[int] | None = None,
    kerf: Length | None = None,
) -> Verdict:
    """Checks a Solution, an answer as JSON text or as a dictionary, or the lengths of each bin."""
    instance = as_instance(lengths, capacity, quantities, kerf)
    if isinstance(answer, Solution):
        answer = answer.to_json()
    elif not isinstance(answer, str):
        answer = _exact_json(answer if isinstance(answer, Mapping) else {"packing": answer})
    found = json.loads(_native.verify(instance._portable, answer))
    lacking = "the answer holds no packing to check" if found["bins"] is None else None
    message = found["failure"]["message"] if found["failure"] else lacking
    return Verdict(message is None, found["bins"], found["lower_bound"], found["proof"], message)


def _exact_json(value: object) -> str:
    """JSON of any containers and numbers, NumPy's and Decimal too, with numbers as they print."""
    if value is None or isinstance(value, str | bool):
        return json.dumps(value)
    if isinstance(value, Mapping):
        pairs = (f"{json.dumps(str(key))}:{_exact_json(one)}" for key, one in value.items())
        return "{" + ",".join(pairs) + "}"
    if isinstance(value, Iterable):
        return "[" + ",".join(map(_exact_json, value)) + "]"
    return as_text(value)
