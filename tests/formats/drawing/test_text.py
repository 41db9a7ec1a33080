"""A user's title shows as it was written."""

import ezdxf
import matplotlib
import pytest

from cadgen.formats.drawing import fonts
from cadgen.formats.drawing.pdf import MISSING_FONT_NOTE
from cadgen.outputs import OUTPUTS
from tests.formats.drawing.support import dxf_texts, job_for, pdf_text, sieve, write_proven

PART = sieve(1, 1)


@pytest.mark.parametrize(
    "name",
    [r"$x^2$ and $\bad{$", r"\P{\fArial;x} \U+0041 \\", "50%%d %%u 10% %<a>%", "a^J b^ c^", "(a) <> b)", "Кулачок φ"],
)
def test_codes_in_a_title_stay_text(tmp_path, program, name):
    write_proven(job_for(tmp_path, PART, name=name), "pdf")
    assert name in pdf_text(program("pdftotext"), tmp_path / "sieve-drawing.pdf")
    assert name in dxf_texts(tmp_path / "sieve-drawing.dxf")


def test_line_breaks_in_a_title_do_not_reach_the_dxf(tmp_path):
    write_proven(job_for(tmp_path, PART, name="one\n  0\nEOF\r\x00two"))
    assert "one 0 EOF two" in dxf_texts(tmp_path / "sieve-drawing.dxf")
    assert not ezdxf.readfile(tmp_path / "sieve-drawing.dxf").audit().errors


def test_a_chinese_title_shows_in_the_pdf(tmp_path, program):
    if fonts.fonts_for("凸轮").missing:
        pytest.skip("no Chinese font is installed")
    write_proven(job_for(tmp_path, PART, name="包装机凸轮"), "pdf")
    text = pdf_text(program("pdftotext"), tmp_path / "sieve-drawing.pdf")
    assert "包装机凸轮" in text.replace(" ", "") and "□" not in text


def test_without_a_font_the_pdf_says_so_and_the_dxf_keeps_the_title(tmp_path, program, monkeypatch):
    monkeypatch.setattr(fonts, "installed_families", lambda: iter(()))
    job = job_for(tmp_path, PART, name="齿轮 gear")
    proof = OUTPUTS["pdf"].prove(job, OUTPUTS["pdf"].write(job))
    assert [item.value for item in proof if item.name == "characters_without_a_font"] == [2]
    text = pdf_text(program("pdftotext"), tmp_path / "sieve-drawing.pdf")
    assert "□□ gear" in text and MISSING_FONT_NOTE in text
    write_proven(job)
    assert "齿轮 gear" in dxf_texts(tmp_path / "sieve-drawing.dxf")


def test_a_users_matplotlib_settings_neither_change_the_pdf_nor_are_changed(tmp_path):
    job = job_for(tmp_path, PART)
    plain = job.read(*OUTPUTS["pdf"].write(job))
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight", "pdf.use14corefonts": True}):
        assert job.read(*OUTPUTS["pdf"].write(job)) == plain
        assert matplotlib.rcParams["text.usetex"]
