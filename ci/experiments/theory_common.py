"""What the scripts that measure the theory share."""

import json
import os
import subprocess
from typing import Any

Line = dict[str, Any]


def cutbench(*arguments: object) -> list[Line]:
    """Runs $CUTBENCH, or else the release build, and returns its lines of JSON."""
    program = os.environ.get("CUTBENCH", "target/release/cutbench")
    command = [program, *map(str, arguments), "--format", "json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(line) for line in output.splitlines()]


def print_table(header: list[str], rows: list[list[str]]) -> None:
    """Prints a table in Markdown."""
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
