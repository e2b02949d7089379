"""Ctrl-C in a program whose solves run in a thread pool."""

import subprocess
import sys

import pytest

POOL = """
import os, signal, threading, time, cutbench
from concurrent.futures import ThreadPoolExecutor

[endless] = cutbench.generate("dense-band", items=200, bins=50)
signal.signal(signal.SIGINT, signal.default_int_handler)

def solve(seconds):
    return cutbench.solve(endless, variant="mbv", work_limit="none", time_limit=seconds)

def press_once_solving():
    idle = time.process_time()
    while time.process_time() < idle + 0.2:
        time.sleep(0.05)
    os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=press_once_solving).start()
"""
LEAVING_BY_WITH = """
try:
    with ThreadPoolExecutor(2) as pool:
        [pool.submit(solve, 600) for _ in range(9)][0].result()
except KeyboardInterrupt:
    print(ThreadPoolExecutor().submit(solve, 0.2).result().status)
"""
GOING_ON = """
pool = ThreadPoolExecutor(1)
try:
    list(pool.map(solve, [600] * 9))
except KeyboardInterrupt:
    pass
print(pool.submit(solve, 0.2).result().status)
"""
DYING = """
pool = ThreadPoolExecutor(2)
print("limit")
[pool.submit(solve, 600) for _ in range(9)][0].result()
"""


@pytest.mark.parametrize("script", [LEAVING_BY_WITH, GOING_ON, DYING], ids=["with", "on", "dying"])
def test_ctrl_c_stops_the_solves_of_a_thread_pool_and_no_later_ones(script: str) -> None:
    command = [sys.executable, "-c", POOL + script]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.stdout == "limit\n", done.stderr
