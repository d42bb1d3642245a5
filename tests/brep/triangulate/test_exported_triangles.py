"""`massprops mesh`, judged by trimesh."""

import itertools

import numpy as np
import pytest
import trimesh

from support.places import EXAMPLES
from support.solids import SINGLE, write_solids
from support.step_writer import StepWriter

NAMES = [f"{kind}{form}" for kind in SINGLE for form in (".step", ".nurbs.step", ".igs")]


@pytest.fixture(scope="module")
def solids(build, tmp_path_factory):
    return dict(zip(NAMES, write_solids(build, tmp_path_factory.mktemp("solids"), NAMES), strict=True))


@pytest.mark.parametrize("name", NAMES)
def test_the_triangles_close_and_keep_the_deflection(run, solids, tmp_path, name):
    known = solids[name].known
    done = run(
        "mesh", solids[name].path, "-o", tmp_path / "a.obj", "--deflection", "0.02mm", "--reader", "direct"
    )
    assert done.returncode == 0, done.stderr
    mesh = trimesh.load_mesh(tmp_path / "a.obj")
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert abs(mesh.volume - 1e9 * known.volume) < 0.02 * 1e6 * known.area


@pytest.mark.parametrize("deflection", [0.1, 0.005])
def test_no_triangle_strays_from_a_sphere(run, solids, tmp_path, deflection):
    run("mesh", solids["sphere.step"].path, "-o", tmp_path / "a.obj", "--deflection", f"{deflection}mm")
    mesh = trimesh.load_mesh(tmp_path / "a.obj")
    radii = np.linalg.norm(mesh.triangles_center - 1e3 * solids["sphere.step"].known.centre, axis=1)
    assert 9 - deflection < radii.min() < 9 - deflection / 50


def test_a_solid_that_touches_itself_along_an_edge_has_two_triangles_on_each_side(run, tmp_path):
    """A square bar, with a three-sided hole that reaches one of its edges."""
    points = [(0, 0), (10, 0), (10, 10), (0, 10), (2, 6), (6, 2)]
    outline = [0, 1, 2, 3, 0, 4, 5]
    walls = [(a, b, b + 6, a + 6) for a, b in zip(outline, np.roll(outline, -1).tolist(), strict=True)]
    ends = [[corner + 6 for corner in outline], [2, 1, 0, 5, 4, 0, 3]]
    step = StepWriter()
    step.part("bar", step.solid(step.flat_faces([(*xy, z) for z in (0, 5) for xy in points], walls + ends)))
    done = run("mesh", step.write(tmp_path / "a.step"), "-o", tmp_path / "a.stl", "--reader", "direct")
    assert done.returncode == 0, done.stderr
    mesh = trimesh.load_mesh(tmp_path / "a.stl")
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert mesh.volume == pytest.approx(5 * (100 - 16))


@pytest.mark.parametrize("suffix", ["stl", "obj", "ply", "off"])
def test_solids_that_touch_stay_closed_and_apart_when_a_reader_welds_them(run, measure, tmp_path, suffix):
    step = StepWriter()
    top, brick = step.part("top"), step.part("brick", step.box((10, 10, 10)))
    for place in itertools.product((0, 10), repeat=3):
        step.place(top, brick, at=place)
    assert run("mesh", step.write(tmp_path / "a.step"), "-o", tmp_path / f"a.{suffix}").returncode == 0
    mesh = trimesh.load_mesh(tmp_path / f"a.{suffix}")
    assert mesh.is_watertight
    assert [body.volume for body in mesh.split()] == pytest.approx([1000] * 8)
    assert measure(tmp_path / f"a.{suffix}")["total"]["volume"] == pytest.approx(8e-6)


def test_a_face_too_narrow_for_floats_leaves_the_surface_closed(run, tmp_path):
    points = [(500, 500), (510, 500), (510, 510 - 1e-5), (510 - 1e-5, 510), (500, 510)]
    walls = [(a, (a + 1) % 5, (a + 1) % 5 + 5, a + 5) for a in range(5)]
    corners = [(*xy, z) for z in (0, 5) for xy in points]
    step = StepWriter()
    step.part("bar", step.solid(step.flat_faces(corners, [*walls, (5, 6, 7, 8, 9), (1, 0, 4, 3, 2)])))
    assert run("mesh", step.write(tmp_path / "a.step"), "-o", tmp_path / "a.stl").returncode == 0
    mesh = trimesh.load_mesh(tmp_path / "a.stl")
    assert mesh.is_watertight
    assert mesh.volume == pytest.approx(500)


@pytest.mark.parametrize(("suffix", "unit"), [("stl", 1e-3), ("obj", 1e-3), ("glb", 1)])
def test_an_assembly_in_each_format(run, measure, tmp_path, suffix, unit):
    model, output = EXAMPLES / "models/gearbox.step", tmp_path / f"a.{suffix}"
    assert run("mesh", model, "-o", output, "--deflection", "0.01mm").returncode == 0
    assert trimesh.load_mesh(output).volume * unit**3 == pytest.approx(
        measure(model)["total"]["volume"], rel=2e-3
    )


def test_a_refused_model_writes_nothing(run, tmp_path):
    (tmp_path / "a.step").write_text("ISO-10303-21;")
    assert run("mesh", tmp_path / "a.step", "-o", tmp_path / "a.stl").returncode == 1
    assert run("mesh", tmp_path / "a.step", "-o", tmp_path / "a.png").returncode == 2
    assert len(list(tmp_path.iterdir())) == 1
