"""Solids of an assembly that share space, and solids that only touch."""

import csv
import io
import json
import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from support.browser import chromium, open_page
from support.profiles import Line, arc, closed
from support.reports import codes, cubic_mm
from support.step_writer import StepWriter
from support.swept_solids import TURN, Lathe

UNTURNED = Rotation.identity()


def turned_part(step, name, profile, seed, pose):
    """About z, and with its seam at an angle of its own, so that the facets of two parts cross."""
    solid = Lathe(profile, seed=seed)
    solid.step, solid.faces, solid.origin = step, [], np.zeros(3)
    solid.x, solid.y, solid.z = (pose * Rotation.from_euler("z", seed)).as_matrix().T
    solid.turn(seams=False)
    return step.part(name, step.solid(solid.faces))


def assembly(path, pose=UNTURNED, **profiles):
    step = StepWriter()
    top = step.part("top")
    for seed, (name, profile) in enumerate(profiles.items()):
        step.place(top, turned_part(step, name, profile, seed, pose))
    return step.write(path)


def pin_in_a_ring(path, diameter):
    pin = closed(Line((diameter / 2, -5), (diameter / 2, 15)), Line((0, 15), (0, -5)))
    return assembly(path, pin=pin, ring=closed(Line((9, 0), (9, 10)), Line((5, 10), (5, 0))))


def bricks(path, *places):
    step = StepWriter()
    top, brick = step.part("top"), step.part("=brick", step.box((10, 10, 10)))
    for place in places:
        step.place(top, brick, at=place)
    return step.write(path)


@pytest.fixture
def clashes(run):
    def of_file(path):
        done = run("clash", path, "--format", "json")
        found = json.loads(done.stdout)["clashes"]
        assert done.returncode == bool(found), done.stdout
        return found

    return of_file


def test_parts_that_touch_do_not_clash(clashes, measure, tmp_path):
    socket = closed(arc((0, 0), 9, -TURN / 4, 0), arc((0, 0), 6, 0, -TURN / 4))
    for path in (
        pin_in_a_ring(tmp_path / "pin.step", 10),
        assembly(tmp_path / "ball.step", ball=closed(arc((0, 0), 6, -TURN / 4, TURN / 4)), socket=socket),
        bricks(tmp_path / "bricks.step", (0, 0, 0), (10, 3, 3)),
    ):
        assert clashes(path) == []
        assert "overlap" not in codes(measure(path))


def random_fit(path, seed, excess):
    """A pin in a ring as thin as a foil or as long as a bush, in any pose. Gives the m³ that they share, and which it is."""
    random = np.random.default_rng(seed)
    radius, height = 10 ** random.uniform(0, 1.5), 10 ** random.uniform(-1.5, 1.5)
    outer, beyond = radius * random.uniform(1.2, 6), random.choice([0, 5])
    pin = closed(
        Line((radius + excess, -beyond), (radius + excess, height + beyond)),
        Line((0, height + beyond), (0, -beyond)),
    )
    ring = closed(Line((outer, 0), (outer, height)), Line((radius, height), (radius, 0)))
    assembly(path, Rotation.from_rotvec(random.normal(size=3)), pin=pin, ring=ring)
    return 1e-9 * height * math.pi * ((radius + excess) ** 2 - radius**2), height < radius / 25


THIN_FITS = [31, 46, 51, 56, 67, 72, 144, 163]  # seeds at which the facets alone mislead


@pytest.mark.parametrize("seed", [*range(30), *THIN_FITS])
def test_fits_of_any_proportions_are_told_from_press_fits(clashes, measure, tmp_path, seed):
    path = tmp_path / "fit.step"
    random_fit(path, seed, 0)
    assert clashes(path) == []
    assert "overlap" not in codes(measure(path))
    shared, is_foil = random_fit(path, seed, 0.01)
    if is_foil:  # narrow in two directions, so that it may pass between the rays
        return
    (clash,) = clashes(path)
    assert abs(clash["volume"] - shared) <= clash["volume_error"]
    assert {"overlap", "overlap-unchecked"} & set(codes(measure(path)))


def test_a_press_fit_is_a_clash(clashes, measure, tmp_path):
    (clash,) = clashes(pin_in_a_ring(tmp_path / "pin.step", 10.02))
    assert "overlap" in codes(measure(tmp_path / "pin.step"))
    shared = 10e-9 * math.pi * (5.01**2 - 25)
    assert {clash["a"], clash["b"]} == {"top/pin", "top/ring"}
    assert abs(clash["volume"] - shared) <= clash["volume_error"] < 0.2 * shared
    assert clash["center"] == approx([0, 0, 0.005], abs=5e-4)


def test_plain_measuring_finds_a_ball_that_is_too_large_for_its_socket(measure, tmp_path):
    socket = closed(arc((0, 0), 9, -TURN / 4, 0), arc((0, 0), 6, 0, -TURN / 4))
    path = assembly(tmp_path / "a.step", ball=closed(arc((0, 0), 6.01, -TURN / 4, TURN / 4)), socket=socket)
    (warning,) = (each["message"] for each in measure(path)["findings"] if each["code"] == "overlap")
    assert float(re.search(r"about (\S+) mm³", warning)[1]) == approx(TURN / 3 * (6.01**3 - 6**3), rel=0.3)


@pytest.mark.parametrize("depth", [0, 0.01])
def test_a_ball_that_dents_a_plate_is_a_clash(clashes, tmp_path, depth):
    ball = closed(arc((0, 10 - depth), 10, -TURN / 4, TURN / 4))
    plate = closed(Line((40, -5), (40, 0)), Line((0, 0), (0, -5)))
    found = clashes(assembly(tmp_path / "a.step", Rotation.from_rotvec((1, 2, 3)), ball=ball, plate=plate))
    assert len(found) == (depth > 0)
    assert all(abs(each["volume"] - 1e-9 * math.pi * depth**2 * 10) <= each["volume_error"] for each in found)


@pytest.mark.parametrize("wall", [0.5, 0.1, 0.02])
@pytest.mark.parametrize("kind", ["tube", "dome"])
def test_a_wall_thinner_than_the_sag_of_its_facets_clashes_with_what_it_lies_in(
    clashes, measure, tmp_path, kind, wall
):
    thin, shared = {
        "tube": (
            closed(Line((20, -30), (20, 30)), Line((20 - wall, 30), (20 - wall, -30))),
            5 * TURN * (400 - (20 - wall) ** 2),
        ),
        "dome": (
            closed(arc((0, 0), 9, 0, TURN / 4), arc((0, 0), 9 - wall, TURN / 4, 0)),
            TURN / 3 * (729 - (9 - wall) ** 3),
        ),
    }[kind]
    path = assembly(
        tmp_path / "a.step", thin=thin, disc=closed(Line((40, 0), (40, 10)), Line((0, 10), (0, 0)))
    )
    (clash,) = clashes(path)
    assert abs(1e9 * clash["volume"] - shared) <= 1e9 * clash["volume_error"] < shared / 2
    assert "overlap" in codes(measure(path))
    once = measure(path, "--overlap", "once")
    assert cubic_mm(once) == approx(cubic_mm(measure(path)) - shared, rel=3e-4)


@pytest.mark.parametrize("wall", [1, 0.3])
def test_thin_pipes_that_cross_are_a_clash(clashes, measure, tmp_path, wall):
    step = StepWriter()
    top = step.part("top")
    for seed, (radius, way) in enumerate([(25, (0, 0, 1)), (15, (0, 1, 0))]):
        pipe = closed(Line((radius, -500), (radius, 500)), Line((radius - wall, 500), (radius - wall, -500)))
        step.place(top, turned_part(step, f"pipe {seed}", pipe, seed, UNTURNED), z=way)
    path = step.write(tmp_path / "a.step")
    # Twice through the wide pipe's wall, which is the thicker along the narrow pipe the farther off centre.
    across = (15 - wall / 2) * np.cos(np.linspace(0, TURN, 100, endpoint=False))
    through = np.sqrt(25**2 - across**2) - np.sqrt((25 - wall) ** 2 - across**2)
    shared = 2 * TURN * (15 - wall / 2) * wall * through.mean()
    (clash,) = clashes(path)
    assert abs(1e9 * clash["volume"] - shared) <= 1e9 * clash["volume_error"]
    assert {"overlap", "overlap-unchecked"} & codes(measure(path))


def test_clashes_come_largest_first_in_every_format(run, clashes, tmp_path):
    path = bricks(tmp_path / "a.step", (0, 0, 0), (9, 0, 0), (9, 5, 6))
    found = clashes(path)
    assert [1e9 * each["volume"] for each in found] == approx([200, 100, 20], rel=2e-3)
    assert found[1]["center"] == approx([0.0095, 0.005, 0.005], abs=2e-5)
    assert len(list(csv.DictReader(io.StringIO(run("clash", path, "--format", "csv").stdout)))) == 3
    assert run("clash", path, "-o", tmp_path / "a.html").returncode == 1
    with chromium() as browser, open_page(browser, tmp_path / "a.html") as page:
        assert page.locator("#clashes tr:has(td)").count() == 3
    assert [run("check", path, *flags).returncode for flags in ([], ["--clash"])] == [0, 1]


def test_shared_space_counts_in_full_with_a_warning_or_once(measure, tmp_path):
    path = assembly(
        tmp_path / "a.step",
        **{name: closed(arc((0, height), 6, -TURN / 4, TURN / 4)) for name, height in (("a", 0), ("b", 6))},
    )
    full, once = measure(path), measure(path, "--overlap", "once")
    assert (full["status"], cubic_mm(full)) == ("warning", approx(576 * math.pi, rel=1e-10))
    assert "overlap" in codes(full)
    union = 576 * math.pi - 90 * math.pi
    assert abs(cubic_mm(once) - union) <= 1e9 * once["total"]["volume_error"]
    assert cubic_mm(once) == approx(union, rel=3e-4)
    assert sum(solid["volume"] for solid in once["solids"]) == approx(once["total"]["volume"])


def test_a_search_that_ends_early_says_so_on_any_number_of_threads(measure, tmp_path):
    path = bricks(tmp_path / "a.step", *np.random.default_rng(1).uniform(0, 40, (400, 3)).tolist())
    one, two = (measure(path, "--threads", count) for count in (1, 2))
    assert one == two
    (note,) = (each for each in one["findings"] if each["code"] == "overlap-unchecked")
    assert "clash" in note["message"]
