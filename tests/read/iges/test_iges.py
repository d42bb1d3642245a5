"""IGES files: solids and loose faces against closed forms, structure, and damage."""

import numpy as np
import pytest

from support.iges_writer import CORNERS, SIDES, Iges
from support.reports import codes, cubic_mm
from support.solids import SEVERAL, SINGLE, Written, assert_right, box, measure_all, write_solids

TOLERANCE = 1e-5  # the writer keeps 9 digits
TURN = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])
TILT = np.array([[1, 0, 0], [0, 0.28, -0.96], [0, 0.96, 0.28]])
MIRROR = np.diag([-1.0, 1, 1])


@pytest.fixture
def solids(build, tmp_path):
    return lambda *names, **options: write_solids(build, tmp_path, names, **options)


def assert_all_right(run, written, *arguments):
    for each, report in zip(written, measure_all(run, written, *arguments), strict=True):
        assert_right(each, report, 1e-3 if each.path.name.startswith("foil") else TOLERANCE)


@pytest.mark.parametrize("form", ["faces", "nurbs", "solid"])
def test_closed_forms(run, solids, form):
    assert_all_right(run, solids(*(f"{kind}.{form}.igs" for kind in SINGLE)))


@pytest.mark.parametrize("form", ["grouped", "loose", "loose.flipped"])
def test_touching_and_nested_parts_stay_apart(run, solids, form):
    assert_all_right(run, solids(*(f"{kind}.{form}.igs" for kind in SEVERAL)))


@pytest.mark.parametrize(("unit", "scale"), [("INCH", 1), ("M", 1e4), ("UM", 1e-3)])
def test_units_and_sizes(run, solids, unit, scale):
    assert_all_right(run, solids("bead.igs", "cone.nurbs.igs", "cylinder.solid.igs", unit=unit, scale=scale))


def test_a_datum_plane_is_left_out_but_an_open_part_is_not(run, solids):
    written = solids("box.loose.datum.igs", "stack.loose.open.igs")
    datum, opened = measure_all(run, written)
    assert_right(written[0], datum, TOLERANCE)
    assert "loose-surfaces" in codes(datum)
    assert opened["total"] is None
    assert "open-surface" in codes(opened)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n") + "\x1a",
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", ""),
        lambda text: text.replace("\n", "  \n\n"),
        lambda text: text.rstrip(),
        lambda text: "\ufeff" + "Gehäuse".ljust(72) + text[72:],
    ],
)
def test_however_the_lines_were_saved(measure, solids, save):
    (written,) = solids("cylinder.igs")
    written.path.write_bytes(save(written.path.read_text()).encode())
    assert_right(written, measure(written.path), TOLERANCE)


def test_every_cut_is_refused_as_truncated(run, solids, tmp_path):
    text = solids("cylinder.igs")[0].path.read_text()
    cuts = [Written(tmp_path / f"{length}.igs", None) for length in range(81, len(text) - 8, 97)]
    for cut in cuts:
        cut.path.write_text(text[: int(cut.path.stem)])
    assert all("truncated" in codes(report) for report in measure_all(run, cuts))


def test_a_lost_line_is_refused(measure, solids):
    (written,) = solids("box.igs")
    lines = written.path.read_text().splitlines(keepends=True)
    written.path.write_text("".join(lines[:-9] + lines[-8:]))
    assert "a line is missing" in measure(written.path)["findings"][0]["message"]


def test_a_face_that_cannot_be_parsed_is_refused(measure, solids):
    (written,) = solids("bead.solid.igs")
    written.path.write_text(written.path.read_text().replace("\n510,", "\n999,", 1))
    assert "unreadable" in codes(measure(written.path))


def in_metres(known, path, unit=1e-3):
    return Written(path, known.placed(unit * np.eye(3), 0))


def test_nested_subfigures_with_turns_mirrors_and_scales(measure, tmp_path):
    file = Iges()
    brick = file.add(308, 0, "5Hbrick", 6, *file.box(4, 2, 1))
    uses = [
        file.add(408, brick, 0.0, 0.0, 0.0, 1.0),
        file.add(408, brick, 10.0, 0.0, 0.0, 2.0, matrix=file.matrix(TURN, [0, 0, 5])),
    ]
    pair = file.add(308, 1, "4Hpair", 2, *uses)
    file.add(408, pair, 0.0, 0.0, 0.0, 1.0)
    file.add(408, pair, 0.0, 0.0, 30.0, 1.0, matrix=file.matrix(MIRROR, [1, 2, 3]))
    file.add(308, 0, "6Hunused", 6, *file.box(9, 9, 9))

    known = box(4, 2, 1).plus(box(4, 2, 1).placed(2 * TURN, TURN @ [10, 0, 0] + [0, 0, 5]))
    known = known.plus(known.placed(MIRROR, [1, 2, 33]))
    known.solids = 4
    written = in_metres(known, file.write(tmp_path / "wall.igs", unit="3,2HIN"), 0.0254)
    report = measure(written.path)
    assert_right(written, report, 1e-10)
    assert report["solids"][-1]["path"] == "wall/pair:2/brick:2"


BOXES = {
    "plain": lambda file, **options: file.box(4, 2, 1, **options),
    "bounded": lambda file, **options: file.trimmed_box(143, 4, 2, 1, **options),
    "trimmed": lambda file, **options: file.trimmed_box(144, 4, 2, 1, **options),
    "solid": lambda file, **options: file.solid_box(4, 2, 1, **options),
}


@pytest.mark.parametrize("kind", BOXES)
def test_an_entity_is_moved_by_its_own_chain_of_matrices(run, tmp_path, kind):
    written = []
    for i, linear in enumerate([TURN, MIRROR @ TURN]):
        file = Iges()
        BOXES[kind](file, matrix=file.matrix(linear, [1, 2, 3], matrix=file.matrix(TILT, [0, 0, 7])))
        known = box(4, 2, 1).placed(linear, [1, 2, 3]).placed(TILT, [0, 0, 7])
        written.append(in_metres(known, file.write(tmp_path / f"{i}.igs", unit="1,4HINCH"), 0.0254))
    assert_all_right(run, written)
    assert_all_right(run, written, "--method", "mesh")


@pytest.mark.parametrize("kind", BOXES)
def test_a_matrix_that_distorts_is_refused(measure, tmp_path, kind):
    file = Iges()
    BOXES[kind](file, matrix=file.matrix(np.diag([1, 2, 3]), [0, 0, 0]))
    assert "distorts" in measure(file.write(tmp_path / "a.igs"))["findings"][0]["message"]


def test_solid_assemblies_and_instances(measure, tmp_path):
    file = Iges()
    brick = file.solid_box(4, 2, 1, label="BRICK", matrix=file.matrix(np.eye(3), [1, 0, 0]))
    tilted = file.add(430, brick, form=1, matrix=file.matrix(TILT, [0, 9, 0]))
    items = brick, tilted, 0, file.matrix(TURN, [0, 0, 9])
    pair = file.add(184, 2, *items, form=1, label="PAIR", matrix=file.matrix(np.eye(3), [20, 0, 0]))
    file.add(184, 2, pair, file.add(430, pair), 0, file.matrix(MIRROR, [0, 1, 0]))

    one = box(4, 2, 1, (1, 0, 0))
    two = one.plus(one.placed(TILT, [0, 9, 0]).placed(TURN, [0, 0, 9])).placed(np.eye(3), [20, 0, 0])
    known = two.plus(two.placed(MIRROR, [0, 1, 0]))
    known.solids = 4
    written = in_metres(known, file.write(tmp_path / "a.igs"))
    assert_right(written, measure(written.path), 1e-10)


def test_planes_with_holes(measure, tmp_path):
    file = Iges()

    def plane(corners, form):
        normal = np.cross(corners[1] - corners[0], corners[3] - corners[0])
        return file.add(
            108, *normal, normal @ corners[0], file.outline(corners), 0.0, 0.0, 0.0, 0.0, form=form
        )

    outer, inner = (CORNERS * [8, 6, 1])[SIDES], (CORNERS * [4, 2, 1])[SIDES]
    for side in (0, 1):
        file.add(402, 1, 1, plane(outer[side], 1), plane(inner[side], -1), form=9)
    for corners in (*outer[2:], *inner[2:]):
        plane(corners, 1)
    known = box(8, 6, 1).plus(box(4, 2, 1), -1)
    known.area = 2 * (48 - 8) + 28 + 12
    written = in_metres(known, file.write(tmp_path / "a.igs"))
    assert_right(written, measure(written.path), 1e-10)


def test_what_has_no_mass_is_no_obstacle(measure, tmp_path):
    file = Iges()
    file.add(408, file.add(308, 0, "10HM8,2500,A2", 6, *file.box(4, 2, 1)), "", "", "", "")
    mark = file.add(308, 0, "4Hmark", 1, file.line([0.0, 0.0, 0.0], [1.0, 0.0, 0.0]))
    file.add(412, mark, 1.0, 0.0, 0.0, 0.0, 2, 2, 5.0, 5.0, 0.0, 0, 0)
    file.add(408, mark, 0.0, 0.0, 0.0, 1.0, matrix=file.matrix(np.diag([1, 2, 3]), [0, 0, 0]))
    file.box(9, 9, 9, use=6)
    written = in_metres(box(4, 2, 1), file.write(tmp_path / "a.igs"))
    report = measure(written.path)
    assert_right(written, report, 1e-10)
    assert report["solids"][0]["path"] == "a/M8,2500,A2"
    assert "loose-surfaces" in codes(report)


def test_hidden_faces_count_where_none_is_shown(measure, tmp_path):
    file = Iges()
    file.trimmed_box(144, 4, 2, 1, hidden=True)  # the surfaces that they trim are not marked
    written = in_metres(box(4, 2, 1), file.write(tmp_path / "a.igs"))
    assert_right(written, measure(written.path), 1e-10)


def test_each_unit(run, tmp_path):
    units = {"1,2HIN": 0.0254, "4,2HFT": 0.3048, "5,2HMI": 1609.344, "6,1HM": 1, "7,2HKM": 1e3}
    units |= {"8,3HMIL": 25.4e-6, "9,2HUM": 1e-6, "10,2HCM": 0.01, "11,3HUIN": 25.4e-9}
    units |= {",": 0.0254, ",2HCM": 0.01, "3,2Hcm": 0.01}
    file = Iges()
    file.box(4, 2, 1)
    written = [
        in_metres(box(4, 2, 1), file.write(tmp_path / f"{i}.igs", unit=unit), metres)
        for i, (unit, metres) in enumerate(units.items())
    ]
    assert_all_right(run, written)


def test_a_unit_flag_that_contradicts_its_name_is_followed_with_a_warning(measure, tmp_path):
    file = Iges()
    file.box(4, 2, 1)
    written = in_metres(box(4, 2, 1), file.write(tmp_path / "a.igs", unit="1,2HMM"), 0.0254)
    report = measure(written.path)
    assert_right(written, report, 1e-10)
    assert "unit-conflict" in codes(report)


def test_groups_name_their_solids_and_count_a_face_once(measure, tmp_path):
    file = Iges()
    faces = file.box(4, 2, 1)
    file.add(402, 6, *faces, form=7, label="LID")
    file.add(402, 2, *faces[:2], form=7, label="PAINTED")
    file.patch(np.zeros(3), np.array([9.0, 0, 0]), np.array([0, 9.0, 9]), hidden=True)
    file.add(402, 6, *file.box(1, 1, 9), form=7, label="PIN")
    written = in_metres(box(4, 2, 1).plus(box(1, 1, 9)), file.write(tmp_path / "a.igs"))
    report = measure(written.path)
    assert_right(written, report, 1e-10)
    assert [solid["path"] for solid in report["solids"]] == ["a/LID", "a/PIN"]
    assert "loose-surfaces" in codes(report)


def test_gaps_are_sewn_and_join_the_error_bar(measure, tmp_path):
    file = Iges()
    file.box(40, 20, 10, gap=0.001)
    total = measure(file.write(tmp_path / "a.igs"))["total"]
    assert abs(total["volume"] - 40.002 * 20.002 * 10.002e-9) < total["volume_error"] < 1e-2 * total["volume"]

    file = Iges()
    file.box(40, 20, 10, gap=0.5)
    assert "open-surface" in codes(measure(file.write(tmp_path / "b.igs")))


def test_the_model_scale_is_undone_with_a_warning(measure, tmp_path):
    file = Iges()
    file.box(4, 2, 1)
    written = in_metres(box(8, 4, 2), file.write(tmp_path / "a.igs", scale=0.5))
    report = measure(written.path)
    assert_right(written, report, 1e-10)
    assert "model-scale" in codes(report)


def cube(file):
    return file.add(308, 0, "4Hcube", 1, file.solid_box(1, 1, 1))


def network(file):
    return file.add(320, 0, "3Hnet", 1, file.solid_box(1, 1, 1), 0, "1HU", 0, 0)


@pytest.mark.parametrize(
    ("entity", "code"),
    [
        (lambda file: file.add(158, 5.0, 0.0, 0.0, 0.0), "unreadable"),
        (lambda file: file.add(182, file.add(180, 3, -1, -3, 1), 0.0, 0.0, 0.0), "unreadable"),
        (lambda file: file.add(412, cube(file), 1.0, 0.0, 0.0, 0.0, 2, 2, 5.0, 5.0, 0.0, 0, 0), "unreadable"),
        (
            lambda file: file.add(420, network(file), 9.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0, "1HU", 0, 0),
            "unreadable",
        ),
        (lambda file: file.add(408, file.add(308, 0, "1Ha", 1, 999), 0.0, 0.0, 0.0, 1.0), "unreadable"),
        (lambda file: file.add(408, cube(file), 0.0, 0.0, 0.0, "half"), "unreadable"),
        (lambda file: file.add(408, cube(file), 0.0, 0.0, 0.0, 1.0, matrix=999), "unreadable"),
        (lambda file: file.add(408, cube(file), 0.0, 0.0, 0.0, 0.0), "unreadable"),
        (lambda file: file.solid_box(1, 1, 1, matrix=file.add(124, 1.0, 0.0)), "unreadable"),
        (lambda file: file.add(416, "5Hb.igs", form=1), "missing-reference"),
        (lambda file: file.add(402, 1, len(file.directory) + 1, form=7), "limit"),
        (lambda file: file.add(144, 999, 0, 0, 0), "unbuildable"),
        (lambda file: file.add(408, 999, 0.0, 0.0, 0.0, 1.0), "unreadable"),
        (lambda file: file.add(128, 2_000_000_000, 2_000_000_000, 1, 1, 0, 0, 1, 0, 0, 0.0), "unreadable"),
    ],
)
def test_a_total_never_lacks_what_cannot_be_read(measure, tmp_path, entity, code):
    file = Iges()
    file.box(4, 2, 1)
    entity(file)
    report = measure(file.write(tmp_path / "a.igs"))
    assert report["total"] is None
    assert code in codes(report)


def test_curves_alone_are_no_solid(measure, tmp_path):
    file = Iges()
    file.add(110, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0)
    assert "no-solid" in codes(measure(file.write(tmp_path / "a.igs")))


def test_a_face_without_area_beside_a_solid_is_walked(measure, tmp_path):
    iges = Iges()
    iges.trimmed_box(144, 10, 20, 30)
    base = iges.patch(np.array([-5.0, -10, 15]), np.array([10.0, 0, 0]), np.array([0, 20.0, 0]))
    sliver = iges.outline(np.array([[-2.0, 0, 15], [0, 0, 15], [3, 0, 15]]))
    iges.add(144, base, 1, 0, iges.add(142, 0, base, 0, sliver, 2))
    assert cubic_mm(measure(iges.write(tmp_path / "a.igs"), "--reader", "direct")) == pytest.approx(6000)


@pytest.mark.parametrize(("corner", "steps", "joined"), [(1, (0.33, 0.9), 2), (2, (0.6, 0.7), 3)])
def test_a_surface_without_tangents_at_a_corner_is_walked(measure, tmp_path, corner, steps, joined):
    """The lid of a box is a flat cubic patch with several control points in one corner, and short edges there."""
    iges, sides = Iges(), (CORNERS * (10, 20, 30))[SIDES]
    a, b, c, d = np.roll(sides[1], corner, axis=0)
    net = np.array([[a + u * (b - a) + v * (d - a) for u in (0, *steps, 1)] for v in (0, *steps, 1)])
    net[3, 2] = net[2, 3] = net[joined, joined] = c
    knots = ([0.0] * 4 + [1.0] * 4) * 2
    lid = iges.add(128, 3, 3, 3, 3, 0, 0, 1, 0, 0, *knots, *[1.0] * 16, *net.ravel(), 0.0, 1.0, 0.0, 1.0)
    for index, corners in enumerate(sides):
        base = lid if index == 1 else iges.patch_around(corners)
        outline = [a, b, c + 2e-4 * (b - c), c, c + 2e-4 * (d - c), d] if index == 1 else corners
        iges.add(144, base, 1, 0, iges.add(142, 0, base, 0, iges.outline(outline), 2))
    report = measure(iges.write(tmp_path / "a.igs"), "--reader", "direct")
    assert abs(cubic_mm(report) - 6000) <= 1e9 * report["total"]["volume_error"] < 0.1
