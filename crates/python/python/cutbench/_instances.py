"""Instances from files, from generators and from lists of lengths."""

import json
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from os import PathLike
from typing import Any, Literal

from . import _native
from ._arguments import Length, as_text, flags, warn_of
from ._native import InputError

Lengths = Iterable[Length] | Mapping[Any, int]
_MOST_LISTED = 10_000_000


class Instance:
    """An instance from `read` or `generate`. Its lengths are in its file's own units."""

    def __init__(self, portable: str) -> None:
        fields = json.loads(portable)

        def unscaled(length: int) -> int | float:
            exact = Decimal(length - fields["kerf"]).scaleb(-fields["places"])
            return int(exact) if exact == int(exact) else float(exact)

        self._portable = portable
        self.name: str = fields["name"]
        self.capacity = unscaled(fields["capacity"])
        self.demands: dict[int | float, int] = {}
        """How many items there are of each length, longest first."""
        for length, demand in fields["demands"]:
            self.demands[unscaled(length)] = self.demands.get(unscaled(length), 0) + demand
        self.kerf = unscaled(2 * fields["kerf"])
        self.unit: str | None = fields["unit"]
        self.material: str | None = fields["material"]
        self.optimum: int | None = fields["optimum"]
        """The optimum, if it is known by construction or from a table."""
        self.params: dict[str, str] = fields["params"]
        caveats = fields.pop("caveats", {})
        self.warnings: list[str] = caveats.get("notes", [])
        """The warnings about how its file was read."""
        # Warnings name the file, which is no part of the instance.
        self._content = json.dumps(fields)

    @property
    def lengths(self) -> list[int | float]:
        """The length of each item, longest first."""
        if sum(self.demands.values()) > _MOST_LISTED:
            raise InputError(f"more than {_MOST_LISTED} items are not listed; use `demands`")
        return [length for length, demand in self.demands.items() for _ in range(demand)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    def __repr__(self) -> str:
        items = sum(self.demands.values())
        return f"<Instance {self.name!r}: {items} items, capacity {self.capacity}>"


def _instances(listing: tuple[list[str], list[str]]) -> list[Instance]:
    problems, notes = listing
    warn_of(notes)
    return [Instance(problem) for problem in problems]


def read(
    path: str | PathLike[str],
    capacity: Length | None = None,
    *,
    kerf: Length | None = None,
    length_column: str | int | None = None,
    quantity_column: str | int | None = None,
    name_column: str | int | None = None,
    material_column: str | int | Sequence[str | int] | None = None,
    material: str | None = None,
    sheet: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> list[Instance]:
    """Reads the instances in a file or a folder. A cut list gives one for each material.

    The options are the program's flags of the same names.
    """
    options = flags(
        capacity=capacity,
        kerf=kerf,
        length_column=length_column,
        quantity_column=quantity_column,
        name_column=name_column,
        material_column=material_column,
        material=material,
        sheet=sheet,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
    )
    return _instances(_native.read(path, options))


def generate(
    family: str,
    *,
    items: int | None = None,
    bins: int | None = None,
    capacity: int | None = None,
    min: float | None = None,
    max: float | None = None,
    count: int | None = None,
    seed: int | None = None,
) -> list[Instance]:
    """Makes instances of a family. `cutbench list` shows the families and the options of each."""
    options = flags(
        items=items, bins=bins, capacity=capacity, min=min, max=max, count=count, seed=seed
    )
    return _instances(_native.generate([*options, "--", family]))


def as_instance(
    lengths: Instance | Lengths,
    capacity: Length | None,
    quantities: Iterable[int] | None,
    kerf: Length | None,
) -> Instance:
    if isinstance(lengths, Instance):
        if any(option is not None for option in (capacity, quantities, kerf)):
            raise TypeError("an Instance has its own capacity, quantities and kerf")
        return lengths
    if isinstance(lengths, str | bytes | PathLike):
        raise TypeError("expected lengths or an Instance; cutbench.read() reads a file")
    if isinstance(lengths, Mapping):
        if quantities is not None:
            raise TypeError("a mapping holds its own quantities")
        quantities = lengths.values()
    values: list[object] = list(lengths)
    if values and isinstance(values[0], Instance):
        raise TypeError("expected one Instance, not a list of them")
    if capacity is None:
        raise TypeError("lengths need a capacity")
    counts = [1] * len(values) if quantities is None else list(quantities)
    if len(counts) != len(values):
        raise InputError(f"there are {len(values)} lengths, but {len(counts)} quantities")
    parts = [
        (as_text(length), _quantity(place, count))
        for place, (length, count) in enumerate(zip(values, counts, strict=True), start=1)
    ]
    return _instances(_native.from_lengths(parts, flags(capacity=capacity, kerf=kerf)))[0]


def _quantity(place: int, count: Any) -> int:
    """Takes 3.0 as well as 3, since pandas makes floats of whole numbers."""
    try:
        if 0 <= count < 2**64 and count == int(count):
            return int(count)
    except TypeError:
        pass
    raise InputError(f"lengths:{place}: bad quantity: `{count}` is not a number of items")
