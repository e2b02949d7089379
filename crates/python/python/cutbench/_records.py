"""Records as a table."""

import json
from os import PathLike
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import warn_of

if TYPE_CHECKING:
    import pandas

# The columns that every table has, with types that keep a missing count from making floats.
_COLUMNS = {
    "run": "object",
    "started": "object",
    "suite": "object",
    "commit": "object",
    "modified": "boolean",
    "instance": "object",
    "variant": "object",
    "seed": "UInt64",
    "status": "object",
    "stopped": "object",
    "proof": "object",
    "unverified": "boolean",
    "bins": "Int64",
    "lower_bound": "Int64",
    "optimum": "Int64",
    "ffd": "Int64",
    "items": "Int64",
    "nodes": "Int64",
    "work": "Int64",
    "seconds": "float64",
    "cpu_seconds": "float64",
    "peak_memory": "Int64",
    "failure": "object",
    "hash": "object",
    "time_limit": "float64",
    "work_limit": "UInt64",
    "machine": "object",
    "cuts": "object",
}
# Parameters that are names, even where they look like numbers.
_NAMES = {"family", "file", "folder", "material"}


def load(path: str | PathLike[str] = "results") -> "pandas.DataFrame":
    """Reads a results folder, any folder of records, or one record, as a row for each case.

    An instance's parameters and a solver's own figures get columns of their own. A damaged record
    in a folder is named in a warning and left out.
    """
    import pandas

    records, damaged = _native.load(path)
    warn_of(damaged)
    rows: list[dict[str, Any]] = []
    for record in records:
        header, cases = json.loads(record)
        rows.extend(_row(header, case) for case in cases)
    columns = {
        name: pandas.Series([row.get(name) for row in rows], dtype=kind)
        for name, kind in _COLUMNS.items()
    }
    for group in ("params", "numbers"):
        for name in sorted({name for row in rows for name in row[group]}):
            values = pandas.Series([row[group].get(name) for row in rows])
            try:
                values = pandas.to_numeric(values) if name not in _NAMES else values
            except ValueError:
                pass
            columns[f"{group}.{name}" if name in columns else name] = values
    return pandas.DataFrame(columns)


def _row(header: dict[str, Any], case: dict[str, Any]) -> dict[str, Any]:
    return {
        **{name: header.get(name) for name in ("run", "started", "suite", "commit", "modified")},
        "time_limit": header["limits"].get("seconds"),
        "work_limit": header["limits"].get("work"),
        "machine": header["machine"]["cpu"],
        "unverified": False,
        "numbers": {},
        **case,
        "failure": case.get("failure", {}).get("message"),
    }
