import io
from pathlib import Path

import matplotlib
import pytest
from PIL import Image
from pypdf import PdfReader

from survlib.figures import exporting
from survlib.figures.exporting import Exporter
from survlib.figures.scene import Scene
from survlib.methods.kaplan_meier.figures import FIGURES
from tests.helpers import section_from
from tests.runs import contents, edit, jobs_in, run

INCHES = 170 / 25.4


@pytest.fixture
def export(tmp_path):
    """Only the main figure, with the given name for a group."""

    def export(label, *formats):
        section = section_from(tmp_path, f"t,e,g 1,1,A 2,1,{label} 3,0,A", group="g")
        exporter = Exporter(formats)
        scene = Scene.of(section.tables, section.settings)
        return dict(exporter.files(scene, {"km": FIGURES["km"]})), exporter.warnings

    return export


def test_a_pdf_has_the_printed_width_and_its_text_in_embedded_truetype(export):
    files, warnings = export("$5~to~$9", "pdf")
    (page,) = PdfReader(io.BytesIO(files["km.pdf"])).pages
    assert (float(page.mediabox.width), warnings) == (pytest.approx(72 * INCHES), [])
    assert "$5 to $9" in page.extract_text()
    for font in page["/Resources"]["/Font"].values():
        assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    assert export("$5~to~$9", "pdf")[0] == files


def test_rasters_are_600_dpi_lossless_and_opaque(export):
    files, _ = export("B", "png", "tiff")
    png, tiff = (Image.open(io.BytesIO(files[f"km.{suffix}"])) for suffix in ("png", "tiff"))
    for image in (png, tiff):
        assert (image.mode, image.width) == ("RGB", int(600 * INCHES))
        assert image.info["dpi"] == pytest.approx((600, 600), abs=0.01)
    assert tiff.info["compression"] == "tiff_lzw"
    assert png.tobytes() == tiff.tobytes()
    assert png.getpixel((png.width - 1, 0)) == (255, 255, 255)
    assert (0x00, 0x72, 0xB2) in {colour for _, colour in png.getcolors(1 << 20)}


def test_a_figure_too_large_to_hold_gets_fewer_dots_and_says_so(export, monkeypatch):
    monkeypatch.setattr(exporting, "MOST_PIXELS", 10**6)
    files, (warning,) = export("B", "png")
    image = Image.open(io.BytesIO(files["km.png"]))
    assert image.width * image.height <= 10**6
    assert f"only {image.info['dpi'][0]:.0f} dpi" in warning


def test_another_script_borrows_a_font_or_is_warned_of(export, monkeypatch):
    dejavu = Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf")  # Hebrew, but no Chinese
    monkeypatch.setattr(exporting, "findSystemFonts", lambda: [str(dejavu)])
    files, (warning,) = export("אב对", "pdf")
    assert b"DejaVuSans" in files["km.pdf"]
    assert 'no installed font can draw "对"' in warning


def test_a_run_adds_the_formats_without_analysing_again_and_takes_them_away(sealed):
    before = contents(sealed / "results/pilot/figures")
    edit(sealed / "config.yaml", "title:", "figure_formats: [SVG, pdf]\ntitle:")
    assert not any(job.startswith(("Loading", "Analysing")) for job in jobs_in(run(sealed)))
    expected = {*before, *(name.replace(".svg", ".pdf") for name in before)}
    assert contents(sealed / "results/pilot/figures").keys() == expected
    edit(sealed / "config.yaml", "[SVG, pdf]", "svg")
    run(sealed)
    assert contents(sealed / "results/pilot/figures") == before
