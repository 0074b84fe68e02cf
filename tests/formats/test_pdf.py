"""Layouts of PDF pages, and lines of Japanese."""

import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from reportlab.lib.utils import ImageReader, simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfgen.canvas import Canvas

from extraction.formats.documents import read_documents
from tests.formats import makers
from tests.formats.test_documents import read

ENGLISH = (
    "the rotor drives a large generator that feeds the grid of the whole region without any pause, and also the "
    "batteries of the next village, whose charge is measured every morning by a device that sits in the nacelle and "
    "sends its readings to the operator, who compares them with the forecast of wind and decides whether the turbine "
    "may be stopped for the inspection of its blades, its gearbox and the bolts that hold its tower to the ground"
)
JAPANESE = (
    "風力発電機の増速機は、羽根のゆっくりした回転を発電機に必要な速さまで高める装置であり、その潤滑油の温度と量を"
    "毎月点検して、軸受の摩耗を早い段階で見つけることが大切である。"
)


def drawn(*pages):
    """Each page is a function that draws on a canvas."""
    pdfmetrics.registerFont(UnicodeCIDFont("HeiseiMin-W3"))
    canvas = Canvas(None)
    for page in pages:
        canvas.setFont("Helvetica", 10)
        page(canvas)
        canvas.showPage()
    return canvas.getpdfdata()


def paragraph(canvas):
    for number, line in enumerate(simpleSplit(ENGLISH, "Helvetica", 10, 400)):
        canvas.drawString(100, 500 - 12 * number, line)


@given(st.integers(2, 4), st.integers(8, 30), st.booleans())
def test_columns_are_read_one_after_the_other(count, gap, row_by_row):
    lines = simpleSplit(ENGLISH, "Helvetica", 10, 110)
    rows = -(-len(lines) // count)
    placed = [(30 + (110 + gap) * (n // rows), 700 - 12 * (n % rows), line) for n, line in enumerate(lines)]
    page = sorted(placed, key=lambda line: -line[1]) if row_by_row else placed
    assert read(makers.pdf([page]), "a.pdf", "en") == ENGLISH


def test_aligned_spaces_of_a_typewriter_are_not_columns():
    lines = [f"{word} words of the same length in every line stand one below the other" for word in ("six", "ten") * 3]

    def page(canvas):
        canvas.setFont("Courier", 10)
        for number, line in enumerate(lines):
            canvas.drawString(60, 700 - 12 * number, line)

    assert read(drawn(page), "a.pdf", "en") == " ".join(lines)


@pytest.mark.parametrize(("x", "y", "angle"), [(30, 300, 90), (570, 600, -90), (150, 400, 45)])
def test_stamps_and_watermarks_are_left_out(x, y, angle):
    def page(canvas):
        paragraph(canvas)
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.drawString(0, 0, "Downloaded by a library, for personal use")

    assert read(drawn(page), "a.pdf", "en") == ENGLISH


def test_a_turned_page_is_read_and_a_turned_label_comes_last():
    def turned(canvas):
        canvas.translate(600, 0)
        canvas.rotate(90)
        paragraph(canvas)

    def labelled(canvas):
        paragraph(canvas)
        canvas.rotate(90)
        canvas.drawString(450, -80, "Wind speed")

    assert read(drawn(turned), "a.pdf", "en") == ENGLISH
    assert read(drawn(labelled), "a.pdf", "en") == f"{ENGLISH}\nWind speed"


def test_an_accent_joins_only_a_letter_that_it_is_drawn_over():
    words = [(50, 700, "Ecole de la cote, x^a et l´eau"), (51.5, 702.5, "´"), (110, 700, "ˆ")]
    assert read(makers.pdf([words]), "a.pdf") == "École de la côte, x^a et l´eau"


def test_pages_that_are_pictures_are_named():
    def scan(canvas):
        canvas.drawImage(ImageReader(Image.new("L", (8, 8))), 0, 0, 595, 842)
        canvas.drawString(50, 20, "Scanned at the office")

    def blank(canvas):
        pass

    (document,) = read_documents("a.pdf", drawn(scan, paragraph, blank, scan, scan, scan), "en")
    assert document.text == ENGLISH
    assert [str(warning).split(". If")[0] for warning in document.warnings] == [
        "a.pdf: These pages are only pictures, and were not read: 1, 4–6"
    ]


def test_vertical_text_in_two_tiers_without_its_ruby():
    def page(canvas):
        canvas.setFont("HeiseiMin-W3", 10)
        for number, line in enumerate(textwrap.wrap(JAPANESE, 12)):
            for place, character in enumerate(line):
                canvas.drawString(500 - 18 * (number % 4), 700 - 145 * (number // 4) - 10 * place, character)
        canvas.setFont("HeiseiMin-W3", 5)
        for place, character in enumerate("ふうりょく"):
            canvas.drawString(510, 705 - 5 * place, character)

    assert read(drawn(page), "a.pdf", "ja") == JAPANESE


@given(st.integers(12, 60), st.sampled_from(["\n", "\r\n"]))
def test_japanese_is_rejoined_at_any_width(width, line_end):
    lines = ["増速機の点検", *textwrap.wrap(JAPANESE, width), "・油量を見る", "・音を聞く"]
    assert read(line_end.join(lines).encode(), code="ja").split("\n") == [lines[0], JAPANESE, *lines[-2:]]


def test_japanese_headings_stay_on_their_own_lines():
    lines = ["風力発電機の増速機を点検する手順", "潤滑油の温度と量を確かめる方法", "油面計を読みます。", JAPANESE]
    assert read("\n".join(lines).encode(), code="ja").split("\n") == lines


def test_radicals_and_voicing_marks_in_any_text():
    assert read("⾨と⼾の⻑さ、カ゛スとホ゜ ンプ".encode(), code="ja") == "門と戸の長さ、ガスとポンプ"
