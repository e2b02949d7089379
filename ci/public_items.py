#!/usr/bin/env python3
"""Fails if a public Rust item of the release is gone, or changed so that a caller would break.

Usage: public_items.py THEN NOW, two folders with rustdoc's JSON for each crate.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Item = dict[str, Any]


def shape(value: Any) -> Any:
    """A type or signature without what may change freely: ids, arguments' names, module paths."""
    if isinstance(value, list):
        return [shape(part) for part in value]
    if not isinstance(value, dict):
        return value
    kept = {key: part for key, part in value.items() if key != "id"}
    if "path" in kept:
        kept["path"] = kept["path"].split("::")[-1]
    if "is_c_variadic" in kept:
        kept["inputs"] = [kind for _, kind in kept["inputs"]]
    return {key: shape(part) for key, part in kept.items()}


def home(crates: dict[str, Item], name: str, item_id: int) -> tuple[str, int] | None:
    """The crate of ours that defines an item, and its id there. Another may only export it."""
    if str(item_id) in crates[name]["index"]:
        return name, item_id
    wanted = crates[name]["paths"].get(str(item_id))
    if wanted is None or wanted["path"][0] not in crates:
        return None
    owner = wanted["path"][0]
    for own_id, entry in crates[owner]["paths"].items():
        if (entry["path"], entry["kind"]) == (wanted["path"], wanted["kind"]):
            return owner, int(own_id)
    return None


def facts(crates: dict[str, Item], name: str, item_id: int, path: str) -> Iterator[str]:
    """What a caller can rely on in an item and in those below it, a line each."""
    found = home(crates, name, item_id)
    if found is None:
        yield f"{path}: from another crate"
        return
    name, index = found[0], crates[found[0]]["index"]
    item = index[str(found[1])]
    ((kind, inner),) = item["inner"].items()

    def below(ids: list[int]) -> Iterator[str]:
        for child in (index[str(i)] for i in ids if str(i) in index):
            used = child["inner"].get("use")
            if child["visibility"] not in ("public", "default"):
                continue
            if child["name"] == "internal" and "module" in child["inner"]:  # never promised
                continue
            if used:
                yield from facts(crates, name, used["id"], f"{path}::{used['name']}")
            else:
                yield from facts(crates, name, child["id"], f"{path}::{child['name']}")

    def names(ids: list[int]) -> list[str]:
        return sorted(index[str(i)]["name"] for i in ids)

    yield f"{path}: {kind}"
    may_grow = "non_exhaustive" in str(item["attrs"])
    if kind == "module":
        yield from below(inner["items"])
    elif kind == "function":
        yield f"{path}: {json.dumps(shape([inner['sig'], inner['generics']]))}"
    elif kind in ("struct_field", "constant"):
        yield f"{path}: {json.dumps(shape(inner.get('type', inner)))}"
    elif kind == "enum":
        yield from below(inner["variants"])
        if not may_grow:
            yield f"{path}: has only {names(inner['variants'])}"
    elif kind == "struct" and inner["kind"] != "unit":
        fields = inner["kind"].get("tuple") or inner["kind"]["plain"]["fields"]
        yield from below(fields)
        if not may_grow and all(index[str(i)]["visibility"] == "public" for i in fields):
            yield f"{path}: has only {names(fields)}"
    elif kind == "trait":
        yield from below(inner["items"])
        methods = (index[str(i)] for i in inner["items"])
        bare = [m["id"] for m in methods if not m["inner"].get("function", {}).get("has_body")]
        yield f"{path}: requires only {names(bare)}"
    if kind in ("struct", "enum"):
        for block in (index[str(i)]["inner"]["impl"] for i in inner["impls"]):
            if block["trait"] is None:
                yield from below(block["items"])
            elif not block["is_negative"] and block["blanket_impl"] is None:
                yield f"{path}: implements {shape(block['trait'])['path']}"


def interface(folder: Path) -> set[str]:
    crates = {file.stem: json.loads(file.read_text()) for file in folder.glob("*.json")}
    return {fact for name in crates for fact in facts(crates, name, crates[name]["root"], name)}


def main() -> int:
    then, now = (interface(Path(folder)) for folder in sys.argv[1:3])
    for fact in sorted(then - now):
        print(f"no longer true: {fact}", file=sys.stderr)
    print(f"{len(then & now)} of {len(then)} facts about the public items still hold")
    return 0 if then and then <= now else 1


if __name__ == "__main__":
    sys.exit(main())
