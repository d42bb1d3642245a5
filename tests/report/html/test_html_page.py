"""The report page, in a real browser."""

import json
import re

import numpy as np
import pytest
import trimesh

from support.browser import chromium, open_page
from support.places import EXAMPLES
from support.rigid import TETRAHEDRON, TETRAHEDRON_FACES, of_tetrahedra, write_obj

GEARBOX = EXAMPLES / "models" / "gearbox.step"
WHITE = -1


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def show(run, browser, tmp_path):
    def show_page(*arguments, status=0, **context):
        done = run(*arguments, "--format", "html")
        assert done.returncode == status, done.stderr
        path = tmp_path / "page.html"
        path.write_text(done.stdout, encoding="utf-8")
        return open_page(browser, path, **context)

    return show_page


def numbers(page, selector):
    return np.array([float(text) for text in page.locator(selector).all_inner_texts()])


def picture(view):
    """Rows of pixels as the browser decodes them, each pixel as one number."""
    rows = view.locator("image").evaluate("""async element => {
        const image = new Image();
        image.src = element.href.baseVal;
        await image.decode();
        const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
        pen.drawImage(image, 0, 0);
        const row = y => [...new Int32Array(pen.getImageData(0, y, image.width, 1).data.buffer)];
        return JSON.stringify(Array.from({length: image.height}, (_, y) => row(y)));
    }""")
    return np.array(json.loads(rows))


def test_the_page_of_an_assembly(show, measure):
    report = measure(GEARBOX)
    total = report["total"]
    with show(GEARBOX, "--units", "si", "--bom") as page:
        assert page.inner_text("h1") == "gearbox.step"
        assert float(page.inner_text("#mass").removesuffix(" kg")) == pytest.approx(total["mass"], rel=1e-5)
        assert numbers(page, "#inertia td") == pytest.approx(np.ravel(total["inertia"]), rel=1e-5)
        shares = page.locator("#parts tr:has(.swatch) td:has(.bar)").all_inner_texts()
        expected = [100 * solid["mass"] / total["mass"] for solid in report["solids"]]
        assert [float(share.removesuffix(" %")) for share in shares] == pytest.approx(expected, abs=0.06)
        assert "assumed" in page.inner_text(".notice")
        assert page.locator("#bill tbody tr:has-text('screw') td").all_inner_texts()[1] == "4"
        assert page.locator("svg.main text").all_text_contents() == list("xyz123")
        assert len(np.unique(picture(page.locator("svg.side").first))) > 30
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 2
        page.set_viewport_size({"width": 400, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == 400


def test_each_side_view_shows_the_outline_with_the_centre_in_its_place(show, tmp_path):
    with show(write_obj(tmp_path / "t.obj")) as page:
        page.emulate_media(media="print")
        assert "mm was assumed" in page.locator(".notice").last.inner_text()
        for view, axes in zip(page.locator("svg.side").all(), [[0, 1], [0, 2], [1, 2]], strict=True):
            drawn = picture(view) != WHITE
            box = view.bounding_box()
            mark = view.locator(".centre").bounding_box()
            scale = len(drawn) / box["height"]
            centre = [
                (mark[a] + mark[size] / 2 - box[a]) * scale for a, size in (("x", "width"), ("y", "height"))
            ]
            seen = np.argwhere(drawn)[:, ::-1] + 0.5 - centre
            corners = (TETRAHEDRON - TETRAHEDRON.mean(axis=0))[:, axes] * [1, -1]
            corners *= np.ptp(seen[:, 1]) / np.ptp(corners[:, 1])
            directions = np.array([[np.cos(angle), np.sin(angle)] for angle in np.arange(0, 6.2, 0.5)]).T
            assert (seen @ directions).max(axis=0) == pytest.approx((corners @ directions).max(axis=0), abs=4)


def test_bars_show_where_they_reach_the_digits(show, tmp_path):
    ball = trimesh.creation.icosphere(3, radius=10)
    ball.update_faces(ball.triangles_center[:, 2] < 9)
    ball.export(tmp_path / "open.stl")
    for arguments, has_bars in (([GEARBOX], False), ([tmp_path / "open.stl", "--max-error", "10%"], True)):
        with show(*arguments) as page:
            for part in ("#mass", "#centre", "#volume", "#inertia thead"):
                assert ("±" in page.locator(part).inner_text()) == has_bars, part


def test_the_report_options(show, tmp_path):
    mass, centre, inertia = of_tetrahedra([TETRAHEDRON * 0.0254])
    about_origin = inertia + mass * (centre @ centre * np.eye(3) - np.outer(centre, centre))
    to_shown = (2 * np.eye(3) - 1) / (0.45359237 * 0.0254**2)
    options = ["--unit", "in", "--units", "ips", "--products", "positive", "--about", "origin"]
    with show(write_obj(tmp_path / "t.obj"), *options) as page:
        assert numbers(page, "#inertia td") == pytest.approx(np.ravel(inertia * to_shown), rel=1e-5)
        assert numbers(page, "#about-point td") == pytest.approx(np.ravel(about_origin * to_shown), rel=1e-5)
        assert "+∫" in page.inner_text("#inertia")


def test_names_stay_text(show, tmp_path):
    name = "<img src=x onerror=alert(1)>&amp;\"'"
    with show(write_obj(tmp_path / f"{name}.obj"), "--bom") as page:
        assert page.inner_text("h1") == f"{name}.obj"
        assert page.inner_text("#parts .name") == page.inner_text("#bill .name") == name
        assert page.locator("img").count() == 0


def test_a_refused_model_gets_the_cause_and_no_figures(show, tmp_path):
    with show(write_obj(tmp_path / "open.obj", faces=TETRAHEDRON_FACES[1:]), status=1) as page:
        assert "refused" in page.inner_text("header")
        assert "open-surface" in page.inner_text("#findings")
        assert page.locator("#mass, #inertia, .centre").count() == 0
    with show(tmp_path / "missing.step", status=1) as page:
        assert "unreadable" in page.inner_text("#findings")


def test_thousands_of_solids_give_a_small_page(show, tmp_path):
    count = 5000
    corners = [TETRAHEDRON * (2 if i == 4321 else 1) + [i % 70 * 10, i // 70 * 10, 0] for i in range(count)]
    faces = [np.add(face, 4 * i) for i in range(count) for face in TETRAHEDRON_FACES]
    with show(write_obj(tmp_path / "many.obj", np.concatenate(corners), faces), "--units", "si") as page:
        masses = numbers(page, "#parts tr:has(.swatch) td:nth-of-type(3)")
        assert len(masses) == 999
        assert masses.max() / masses.min() == pytest.approx(8, rel=1e-4)
        assert "1000 of 5001" in page.inner_text("#parts .aside")
    assert (
        tmp_path / "page.html"
    ).stat().st_size < 3_200_000  # with three.js, the triangles and each choice of units


def viewer_pixels(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")


def test_the_model_turns_and_zooms_and_comes_back(show):
    with show(GEARBOX) as page:
        seen = [viewer_pixels(page)]
        page.locator("canvas").hover()
        page.mouse.wheel(0, -300)
        seen.append(viewer_pixels(page))
        page.mouse.down()
        page.mouse.move(300, 400, steps=3)
        page.mouse.up()
        seen.append(viewer_pixels(page))
        page.get_by_text("Reset the view").click()
        assert viewer_pixels(page) == seen[0]
        page.select_option("#up", "y")
        assert len({*seen, viewer_pixels(page)}) == 4


def test_a_click_links_a_part_and_its_row_whatever_its_name(show, tmp_path):
    name = "</script></template><img src=x onerror=alert(1)>"
    model = tmp_path / "two.obj"
    box = trimesh.creation.box((10, 10, 10))
    small = trimesh.creation.box((1, 1, 1)).apply_translation((7, 0, 0))
    model.write_text(trimesh.Scene({name: box, "small": small}).export(file_type="obj"))
    with show(model) as page:
        plain = viewer_pixels(page)
        page.locator("canvas").click()
        assert page.inner_text("tr.chosen .name") == page.inner_text("output")
        assert page.inner_text("output").endswith("<img src=x onerror=alert(1)>")
        page.locator("canvas").click(position={"x": 5, "y": 100})
        assert viewer_pixels(page) == plain
        page.locator("#parts tr:has-text('small')").click()
        assert viewer_pixels(page) != plain
        page.select_option("#units", index=1)
        assert page.locator("img").count() == 0


def test_sorting_keeps_the_tree_and_units_can_be_chosen(show, measure):
    pounds = measure(GEARBOX)["total"]["mass"] / 0.45359237
    rows = (
        "rows => rows.map(row => [+row.dataset.depth, row.cells[0].textContent, +row.cells[3].textContent])"
    )

    def with_parents(listed):
        return sorted(
            (name, next((n for d, n, _ in listed[i::-1] if d < depth), ""))
            for i, (depth, name, _) in enumerate(listed)
        )

    with show(GEARBOX) as page:
        before = page.eval_on_selector_all("#parts tbody tr", rows)
        page.locator("#parts thead button", has_text="Mass (").click()
        after = page.eval_on_selector_all("#parts tbody tr", rows)
        masses = [mass for depth, _, mass in after if depth == 1]
        assert after != before
        assert masses == sorted(masses, reverse=True)
        assert with_parents(after) == with_parents(before)
        first = page.inner_text("#mass")
        page.select_option("#units", label=page.locator("#units option", has_text="lb").inner_text())
        assert float(page.inner_text("#mass").removesuffix(" lb")) == pytest.approx(pounds, rel=1e-5)
        page.select_option("#units", index=0)
        assert page.inner_text("#mass") == first


def test_without_scripts_the_picture_and_the_tables_show(show):
    with show(GEARBOX, java_script_enabled=False) as page:
        assert page.locator("svg.main").is_visible()
        assert page.locator("#parts").is_visible()
        assert page.locator("canvas, nav").count() == 0


def test_y_is_up_where_the_format_or_the_exporter_says_so(show, tmp_path):
    trimesh.creation.box().export(tmp_path / "box.glb")
    text = re.sub(
        r"FILE_NAME\(.*?\);",
        "FILE_NAME('','',(''),(''),'SwSTEP 2.0','SolidWorks 2020','');",
        GEARBOX.read_text(),
        count=1,
        flags=re.DOTALL,
    )
    (tmp_path / "exported.step").write_text(text)
    for model, up in ((GEARBOX, "z"), (tmp_path / "box.glb", "y"), (tmp_path / "exported.step", "y")):
        with show(model) as page:
            assert page.input_value("#up") == up
