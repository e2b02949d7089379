"""The module, used as a Python programmer would."""

import json
import os
import pickle
import signal
import subprocess
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import cutbench
import pandas
import pytest

SIX_ITEMS = [44, 44, 32, 32, 24, 24]


def test_a_solution_has_the_fields_of_the_programs_json(tmp_path: Path) -> None:
    (tmp_path / "six.txt").write_text("\n".join(map(str, [6, 100, *SIX_ITEMS])))
    command = ["cutbench", "solve", "six.txt", "-v", "modern", "--seed", "3", "--format", "json"]
    printed = json.loads(subprocess.check_output(command, cwd=tmp_path))
    [instance] = cutbench.read(tmp_path / "six.txt")
    solution = cutbench.solve(instance, variant="modern", seed=3)
    for field in printed.keys() - {"seconds", "cpu_seconds", "peak_memory"}:
        assert getattr(solution, field) == printed[field], field
    assert solution.peak_memory and printed["peak_memory"]
    assert (solution.bins, solution.status, solution.failure) == (2, "optimal", None)


@pytest.mark.parametrize("tenth", [0.1, "0.1", Decimal("0.1"), Fraction(1, 10)])
def test_a_tenth_is_one_tenth(tenth: Any) -> None:
    assert cutbench.solve([tenth] * 3, 0.3).packing == [{"count": 1, "lengths": [0.1] * 3}]


def test_noise_is_rounded_with_a_warning_to_the_caller() -> None:
    with pytest.warns(cutbench.InputWarning, match="floating-point noise") as caught:
        assert cutbench.solve([0.1 + 0.2], 0.7 - 0.4).bins == 1
    assert caught[0].filename == __file__


def test_lengths_may_come_in_any_container() -> None:
    table = pandas.DataFrame({"length": [0.8, 0.5], "quantity": [3.0, 2.0]})
    assert cutbench.solve(table.length, 2.4, quantities=table.quantity).items == 5
    assert cutbench.solve({800: 3}, 2400, kerf=3).bins == 2
    assert cutbench.solve(iter(["1.2 m", "800 mm"]), "2m").unit == "mm"


@pytest.mark.parametrize(
    ("lengths", "options", "message"),
    [
        ([5, 11], {}, "lengths:2: the length 11 is longer than the capacity 10"),
        ([5, -1], {}, "`-1` is negative"),
        ([float("nan")], {}, "`nan` is not a number"),
        ({5: 1.5}, {}, "bad quantity"),
        ([5], {"quantities": [1, 2]}, "1 lengths, but 2 quantities"),
        ([5], {"variant": "mkk"}, "did you mean `mk`"),
        ([5], {"time_limit": "soon"}, "not a time"),
    ],
)
def test_bad_input_raises_with_the_usual_message(lengths: Any, options: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message) as caught:
        cutbench.solve(lengths, 10, **options)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), cutbench.InputError)


def test_a_cut_list_keeps_its_names_through_pickling(tmp_path: Path) -> None:
    order = tmp_path / "order.csv"
    order.write_text("Part,Length (mm),Qty,Material\n<Leg>,800,3,Oak\nRail,1200.5,1,Steel\n")
    oak, steel = pickle.loads(pickle.dumps(cutbench.read(order, "2.4m", kerf="3mm")))
    assert (steel.material, steel.lengths, steel.capacity, steel.kerf) == (
        "Steel",
        [1200.5],
        2400,
        3,
    )
    solution = pickle.loads(pickle.dumps(cutbench.solve(oak)))
    assert (solution.bins, solution.plan[0]["parts"][0]["name"]) == (2, "<Leg>")
    assert solution._repr_svg_().startswith("<svg") and "&lt;Leg&gt;" in solution._repr_svg_()
    with pytest.raises(cutbench.InputError, match="order.csv:1: a cut list has no capacity"):
        cutbench.read(order)


def test_generated_instances_repeat_and_know_their_optimum() -> None:
    instances = cutbench.generate("dense-band", items=24, bins=8, count=2, seed=7)
    assert instances == cutbench.generate("dense-band", items=24, bins=8, count=2, seed=7)
    assert instances[0].lengths != instances[1].lengths
    assert cutbench.solve(instances[0].lengths, instances[0].capacity).bins == instances[0].optimum


def test_verify_takes_any_form_of_answer_and_finds_the_flaw() -> None:
    solution = cutbench.solve(SIX_ITEMS, 100)
    for answer in [solution, solution.to_json(), solution.to_dict()]:
        assert cutbench.verify(SIX_ITEMS, answer, 100).proof == "certified"
    assert cutbench.verify([0.1, 0.2], [(Decimal("0.1"), 0.2)], 0.3).bins == 1
    overfull = cutbench.verify(SIX_ITEMS, [[44, 44, 24], [32, 32, 24]], 100)
    assert not overfull and "invalid packing" in str(overfull.message)
    assert not cutbench.verify(SIX_ITEMS, {}, 100)


def test_other_threads_run_and_ctrl_c_stops_the_solver() -> None:
    [endless] = cutbench.generate("dense-band", items=200, bins=50)
    # A job in the background of a script starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer is a Python thread, so it can fire only if solving has released the lock.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        cutbench.solve(endless, variant="mbv", work_limit="none", time_limit=120)
    for _ in range(600):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.001:
            return
    pytest.fail("the solver is still running")


def test_a_solution_keeps_the_warnings_about_its_list(tmp_path: Path) -> None:
    path = tmp_path / "list.csv"
    path.write_text("Name,Length,Many\nSHS 50x50x4,1180,2\nL 40x40x4,860,5\n")
    with pytest.warns(cutbench.InputWarning):
        [instance] = cutbench.read(path, 6000)
    with pytest.warns(cutbench.InputWarning, match="mixes rows"):
        solution = cutbench.solve(pickle.loads(pickle.dumps(instance)))
    assert any("--quantity-column Many makes 7 pieces" in text for text in solution.warnings)
    assert str(solution).endswith("1 bar, 2 pieces, 2040 of 6000 used, 66.0% wasted")
    assert cutbench.solve(SIX_ITEMS, 100).warnings == []
