"""Folders of STEP and IGES files, measured and triangulated beside OpenCASCADE, and clashes beside its Booleans."""

import argparse
import functools
import json
import sys
import tempfile
import timeit
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

ROOT = Path(__file__).resolve().parents[2]
sys.path[:1] = [str(ROOT / "tests"), str(ROOT / "addon/python")]

import massprops
from support.places import EXAMPLES
from support.step_writer import StepWriter, write_pin_boards
from support.timing import COMMAND, PROGRAMS, best_run

PEER = PROGRAMS / "occt_plain"


def growth_by_search(path):
    """The time of measuring with the search for overlaps over that without, each with the start of a process."""
    start = best_run([COMMAND, "--version"], 5).seconds
    calls = [functools.partial(massprops.measure, path, skip_overlaps=skips) for skips in (False, True)]
    searched, plain = np.min([[timeit.timeit(call, number=1) for call in calls] for _ in range(5)], axis=0)
    return (start + searched) / (start + plain)


def compare_folder(folder, scratch):
    rows, growths = [], []
    for path in sorted(Path(folder).rglob("*")):
        if path.suffix.lower() not in (".step", ".stp", ".igs", ".iges"):
            continue
        ours, peer = best_run([COMMAND, path, "--format", "json"], 3), best_run([PEER, path], 1)
        rows.append([path.name, ours.seconds, peer.seconds, 0, 0])
        if total := json.loads(ours.output)["total"]:
            deflection = np.linalg.norm(
                np.subtract(total["box_max"], total["box_min"])
            )  # a thousandth, in mm
            mesh = [COMMAND, "mesh", path, "-o", scratch / "a.stl", "--deflection", f"{deflection}mm"]
            rows[-1][3:] = (
                best_run(mesh, 2).seconds,
                best_run([PEER, path, "mesh", str(deflection)], 1).seconds,
            )
            if len(json.loads(ours.output)["solids"]) > 1:
                growths.append((growth_by_search(path), path.name))
    print(f"{folder}: {len(rows)} files")
    if growths:
        print("  the search for overlaps makes it at most {:.1f} times as long, for {}".format(*max(growths)))
    for task, column in (("measuring", 1), ("triangles", 3)):
        ours, peer = (sum(row[at] for row in rows) for at in (column, column + 1))
        ratio, name = min((row[column + 1] / row[column], row[0]) for row in rows if row[column])
        print(
            f"  {task}: {ours:.2f} s against {peer:.1f} s, {peer / ours:.1f} times; the least is {ratio:.1f}, for {name}"
        )


def write_jumble(path, count):
    """Bricks and pins in random poses, so that no two pairs are alike."""
    step, random = StepWriter(), np.random.default_rng(1)
    top = step.part("top")
    parts = [step.part("brick", step.box((10, 8, 6))), step.part("pin", step.cylinder(3, 12))]
    for index in range(count):
        x, _, z = Rotation.from_rotvec(random.normal(size=3)).as_matrix().T.tolist()
        step.place(top, parts[index % 2], at=random.uniform(0, 160, 3).tolist(), z=z, x=x)
    return step.write(path)


def compare_clashes(path):
    """Whether we find every clash of more than 0.01 mm³ that the peer finds, and no other."""
    ours, peer = best_run([COMMAND, "clash", path, "--format", "json"], 3), best_run([PEER, path, "clash"], 1)
    found = json.loads(ours.output)["clashes"]
    exact = np.array(peer.output.split(), float).reshape(-1, 4)
    distances = cdist([1e3 * np.array(each["center"]) for each in found], exact[:, 1:])
    pairs = list(zip(*linear_sum_assignment(distances), strict=True))
    within = sum(
        abs(1e9 * found[a]["volume"] - exact[b, 0]) <= 1e9 * found[a]["volume_error"] for a, b in pairs
    )
    missed = np.delete(exact[:, 0], [b for _, b in pairs]).max(initial=0)
    print(
        f"Clashes in {path.name}: {ours.seconds:.2f} s against {peer.seconds:.1f} s, {peer.seconds / ours.seconds:.0f} times."
    )
    print(
        f"  We find {len(found)} and the peer {len(exact)}; {within} agree within our bar. The largest that we miss has {missed:.1g} mm³."
    )
    return len(found) == within and missed < 0.01


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", default=[EXAMPLES / "models"])
    with tempfile.TemporaryDirectory() as scratch:
        for folder in parser.parse_args().folders:
            compare_folder(folder, Path(scratch))
        assemblies = (
            write_pin_boards(Path(scratch, "boards.step"), 1000),
            write_jumble(Path(scratch, "jumble.step"), 1000),
        )
        return [compare_clashes(path) for path in assemblies].count(False)


if __name__ == "__main__":
    sys.exit(main())
