"""multiprocessing forks by default, whatever other threads are doing."""

import subprocess
import sys

import pytest

from support.places import EXAMPLES, ROOT

PROGRAM = """
import multiprocessing, sys, threading
import massprops

def measure(reader=sys.argv[2]):
    assert abs(massprops.measure(sys.argv[1], reader=reader).total.volume / 22372.0233e-9 - 1) < 1e-6

def keep_reading():
    while not done.is_set():
        measure()

done = threading.Event()
threading.Thread(target=keep_reading).start()
try:
    for reader in ["occt", "auto"] * 8:
        child = multiprocessing.get_context("fork").Process(target=measure, args=[reader], daemon=True)
        child.start()
        child.join(30)
        assert child.exitcode == 0
finally:
    done.set()
"""


@pytest.mark.parametrize("parents_reader", ["occt", "direct"])
def test_a_child_measures_while_its_parent_reads_iges(parents_reader):
    """Where the parent walks directly, each child is the first to load OpenCASCADE."""
    command = [sys.executable, "-c", PROGRAM, EXAMPLES / "models/bracket.igs", parents_reader]
    assert subprocess.run(command, cwd=ROOT / "addon/python", timeout=120, check=False).returncode == 0
