"""The program in the wheel, in an empty folder, and its records as a table."""

import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import cutbench
import pytest

MACH_O = b"\xcf\xfa\xed\xfe"
OUTSIDE_SUITE = """
variants: [own]
solvers:
  own: {command: [echo, '{"status": "optimal", "packing": [[6, 4]]}']}
instances: [{path: pair.txt}]
"""


@pytest.fixture(autouse=True)
def empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def run(arguments: str) -> str:
    return subprocess.check_output(["cutbench", *arguments.split()], text=True)


def test_the_program_is_an_executable_of_the_modules_version() -> None:
    # Slurm's jobs and the supervisor of outside solvers run the executable itself.
    assert Path(str(shutil.which("cutbench"))).read_bytes().startswith((b"\x7fELF", MACH_O))
    module = subprocess.check_output([sys.executable, "-m", "cutbench", "--version"], text=True)
    assert module == run("--version") == f"cutbench {cutbench.__version__}\n"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has glibc")
def test_the_wheels_tag_names_the_glibc_that_it_needs() -> None:
    files = [str(shutil.which("cutbench")), *map(str, Path(cutbench.__file__).parent.glob("*.so"))]
    versions = subprocess.check_output(["readelf", "--version-info", *files], text=True)
    needed = max(map(int, re.findall(r"GLIBC_2\.(\d+)", versions)))
    assert f"-manylinux_2_{max(needed, 17)}_" in str(distribution("cutbench").read_text("WHEEL"))


def test_a_run_is_stamped_and_loads_as_a_row_for_each_case() -> None:
    run("run triplets -v mk,bp --sample 2 --work-limit 100k --seeds 2")
    run("run dense -v mk --sample 1 --work-limit 1k --compress")
    Path("results/runs/broken.jsonl").write_text("{")
    with pytest.warns(cutbench.InputWarning, match="broken.jsonl"):
        cases = cutbench.load("results")
    assert set(cases.commit) == {os.environ["EXPECTED_COMMIT"]} and not cases.modified.any()
    triplets = cases[cases.suite == "triplets"]
    assert set(triplets[triplets.variant == "bp"].seed) == {0, 1}
    assert len(triplets) == 3 * triplets.instance.nunique() < len(cases)
    assert (cases.m == cases["items"]).all() and (cases.bins >= cases.optimum).all()
    assert set(triplets.work_limit) == {100_000}


def test_an_outside_solver_is_supervised() -> None:
    Path("pair.txt").write_text("2\n10\n6\n4\n")
    Path("own.yaml").write_text(OUTSIDE_SUITE)
    run("run own.yaml")
    [case] = cutbench.load().itertuples()
    assert (case.variant, case.status, case.bins) == ("own", "optimal", 1)


def test_no_records_are_an_empty_table_and_no_folder_is_an_error() -> None:
    assert cutbench.load(".").empty and "bins" in cutbench.load(".")
    with pytest.raises(cutbench.InputError, match="no such file or folder"):
        cutbench.load("missing")
