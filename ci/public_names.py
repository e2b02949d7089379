#!/usr/bin/env python3
"""Fails if a public name of the released Python module is gone, or would refuse a caller's call.

Usage: public_names.py FOLDER, the released package. Today's must be installed.
"""

import importlib
import importlib.util
import inspect
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def members(owner: Any) -> set[str]:
    names = getattr(owner, "__all__", None) or {*dir(owner), *inspect.get_annotations(owner)}
    return {name for name in names if not name.startswith("_")}


def changed_arguments(then: Any, now: Any) -> Iterator[str]:
    old, new = (inspect.signature(function).parameters for function in (then, now))
    for place, (name, was) in enumerate(old.items()):
        is_kept = name in new and (was.kind, was.default) == (new[name].kind, new[name].default)
        if not is_kept or (was.kind < was.KEYWORD_ONLY and list(new).index(name) != place):
            yield f"its argument {name} has changed"
    for name in new.keys() - old.keys():
        is_starred = new[name].kind in (new[name].VAR_POSITIONAL, new[name].VAR_KEYWORD)
        if new[name].default is new[name].empty and not is_starred:
            yield f"it needs the new argument {name}"


def breaks(then: Any, now: Any, path: str) -> Iterator[str]:
    if inspect.isfunction(then):
        yield from (f"{path}: {change}" for change in changed_arguments(then, now))
    elif inspect.ismodule(then) or inspect.isclass(then):
        yield from (f"{path}.{name} is gone" for name in members(then) - members(now))
        for name in members(then) & members(now):
            yield from breaks(getattr(then, name, None), getattr(now, name, None), f"{path}.{name}")


def main() -> int:
    now = importlib.import_module("cutbench")
    sys.modules["released._native"] = sys.modules["cutbench._native"]
    spec = importlib.util.spec_from_file_location("released", Path(sys.argv[1], "__init__.py"))
    assert spec and spec.loader
    then = sys.modules["released"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(then)
    found = sorted(breaks(then, now, "cutbench"))
    print("\n".join(found) or f"the {len(members(then))} names of the released module still hold")
    return 1 if found or not members(then) else 0


if __name__ == "__main__":
    sys.exit(main())
