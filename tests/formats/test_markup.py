"""What web pages, office files and other markup hold besides their prose."""

import json
from email.message import EmailMessage

import pytest

from extraction.formats.documents import read_documents
from tests.formats import makers
from tests.formats.test_documents import read, refusal
from tests.server import zipped

FIRST = "The gearbox oil is changed every year."
SECOND = "The yaw drive turns the nacelle."
TEXT = f"{FIRST}\n{SECOND}"
ARTICLE = f"<p>{FIRST}</p><p>{SECOND}</p>"


def english(source, name):
    return read(source if isinstance(source, bytes) else source.encode(), name, "en")


@pytest.mark.parametrize(
    "furniture",
    [
        '<div class="cookie-banner"><p>We use cookies, as this very long notice explains at great length to each '
        "and every one of our visitors.</p></div>",
        '<div id="comments"><h2>Comments</h2><p>Great post!</p></div>',
        '<div><a href="/">Home</a> | <a href="/shop">Shop</a></div>',
        '<header><a href="/">Our site</a><p>A slogan</p></header>',
        '<div class="relatedPosts"><p>Read this too.</p></div>',
        '<p style="display: none">Unseen</p><pre><code>print(1)</code></pre><aside>Our offers</aside>',
    ],
)
def test_a_sites_furniture_is_left_out(furniture):
    assert english(f"<h1>Upkeep</h1>{ARTICLE}{furniture}", "a.html") == f"Upkeep\n{TEXT}"


@pytest.mark.parametrize(
    "part",
    [
        '<section id="navigation"><h2>Finding the way</h2></section>',
        '<div id="social-impact"><h2>Finding the way</h2></div>',
        '<aside class="note">Finding the way</aside>',
        '<div role="tabpanel" hidden>Finding the way</div>',
        '<table><tr><th><a href="a">Finding</a> <a href="b">the way</a></th></tr></table>',
        '<p>Finding<sup><a href="#note">[1]</a></sup> the way</p>',
    ],
)
def test_an_articles_parts_are_kept(part):
    page = f'<form><div class="content-sidebar"><article>{ARTICLE}{part}</article></div></form>'
    assert english(page, "a.html") == f"{TEXT}\nFinding the way"


def test_a_long_unmarked_page_keeps_every_section():
    sections = [f"Part {n} says that {FIRST.lower()} " * 8 for n in range(4)]
    names = ("intro", "method", "related", "links")
    body = "".join(f'<div id="{n}"><h2>On {n}</h2><p>{text}</p></div>' for n, text in zip(names, sections, strict=True))
    text = english(f"<div>Open on Mondays</div><div>{body}</div><div>Made by our agency</div>", "a.html")
    assert text.split("\n")[1::2] == [section.strip() for section in sections]
    assert "Mondays" not in text and "agency" not in text


def test_unclosed_tags_lose_nothing():
    assert english("<font>" * 400 + ARTICLE, "a.html") == TEXT
    assert "nested too deeply" in refusal(("<div>" * 5000 + ARTICLE).encode(), "a.html")


def test_word_fields_styles_boxes_and_formulas():
    def run(text, properties=""):
        return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"

    def field(instruction, result):
        begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{x}"/></w:r>' for x in ("begin", "separate", "end"))
        return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{result}{end}"

    box = f"<w:r><w:txbxContent><w:p>{run(SECOND)}</w:p></w:txbxContent></w:r>"
    pieces = [
        field("TOC", run("Oil 2") + "</w:p><w:p>" + field("PAGEREF a", run("Yaw 3"))),
        run("The gearbox ", '<w:vanish w:val="0"/>'),
        box,
        run("ask ", '<w:rStyle w:val="Child"/>'),
        "<m:oMath><m:r><m:t>xy</m:t></m:r></m:oMath>",
        field("REF oil", run("oil is changed every year.")),
    ]
    styles = (
        '<w:style w:styleId="Aside"><w:rPr><w:vanish/></w:rPr></w:style>'
        '<w:style w:styleId="Child"><w:basedOn w:val="Aside"/></w:style>'
    )
    parts = {
        "word/document.xml": f'<w:document xmlns:w="w" xmlns:m="m"><w:p>{"".join(pieces)}</w:p></w:document>',
        "word/styles.xml": f'<w:styles xmlns:w="w">{styles}</w:styles>',
    }
    assert english(zipped(parts), "a.docx") == TEXT


def test_slides_come_in_their_order_with_their_notes():
    def slide(text):
        number = '<sp><nvSpPr><nvPr><ph type="ftr"/></nvPr></nvSpPr><p><r><t>Our firm</t></r></p></sp>'
        return f"<sld><sp><p><r><t>{text.replace(' ', '</t></r><br/><r><t>', 1)}</t></r></p></sp>{number}</sld>"

    def links(*targets):
        return "<R>" + "".join(f'<R Id="{to}" Type="x/{kind}" Target="{to}"/>' for kind, to in targets) + "</R>"

    order = '<sldIdLst><sldId id="1" r:id="b.xml"/><sldId id="2" r:id="a.xml"/></sldIdLst>'
    parts = {
        "_rels/.rels": links(("officeDocument", "ppt/presentation.xml")),
        "ppt/presentation.xml": f'<presentation xmlns:r="r">{order}</presentation>',
        "ppt/_rels/presentation.xml.rels": links(("slide", "a.xml"), ("slide", "b.xml")),
        "ppt/_rels/b.xml.rels": links(("notesSlide", "../ppt/notes.xml")),
        "ppt/b.xml": slide(FIRST),
        "ppt/notes.xml": slide(SECOND),
        "ppt/a.xml": slide("Thank you"),
    }
    assert english(zipped(parts), "a.pptx") == f"{TEXT}\nThank you"


def book(**more):
    items = "".join(f'<item id="{n}" href="ch%20{n}.xhtml" media-type="application/xhtml+xml"/>' for n in "abc")
    spine = "".join(f'<itemref idref="{n}"/>' for n in "bac")
    parts = {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="b/book.opf"/></container>',
        "b/book.opf": f"<package>{items}{spine}</package>",
        "b/ch a.xhtml": f'<html><head><title/></head><body><aside epub:type="footnote">{SECOND}</aside></body></html>',
        "b/ch b.xhtml": f'<html><body><p>{FIRST}<span epub:type="pagebreak">xii</span></p></body></html>',
    }
    return zipped(parts | more)


def test_a_books_missing_or_protected_chapter_is_reported():
    (document,) = read_documents("a.epub", book(), "en")
    assert (document.text, *map(str, document.warnings)) == (TEXT, "a.epub: Its part b/ch c.xhtml is missing.")
    protected = {"META-INF/encryption.xml": '<encryption><CipherReference URI="b/ch%20a.xhtml"/></encryption>'}
    assert "DRM" in refusal(book(**protected), "a.epub")


SOURCES = {
    "a.rtf": r"""{\rtf1\ansi{\header Our firm\par}{\field{\*\fldinst TOC \\o}{\fldrslt Oil 2\par}}
        The {\field{\*\fldinst HYPERLINK "x"}{\fldrslt gear\-box}} oil{\*\footnote The yaw drive turns the nacelle.}
 {\v ask }{\deleted was }is changed{\pict\bin3 }}}} every year.\cell}""",
    "a.tex": r"""\documentclass{article}\newcommand{\gb}{gearbox}\author{A. Writer}\begin{document}\maketitle
        The \gb{} \textcolor{red}{oil}\footnote{The \href{http://a.example/%20}{yaw drive} turns the nacelle.} is % why?
        \textsf{changed} $n$ every year~\citep[p.~3]{key}.
        \begin{figure}[ht]\includegraphics[width=3cm]{oil.png}\end{figure}\begin{verbatim}$ run {\end{verbatim}
        \end{document} Leftovers""",
    "a.dita": f"""<concept><prolog><author>A. Writer</author></prolog><conbody><p>The <term>gearbox</term><indexterm>
        gear</indexterm>&nbsp;oil<fn>{SECOND}</fn> is changed every year.</p><codeblock>run()</codeblock>
        </conbody></concept>""",
    "jats.xml": f"""<article xml:lang="en"><front><article-meta><aff>A university</aff><abstract><p>{FIRST[:-1]}
        (<xref ref-type="bibr">1</xref>, <xref ref-type="bibr">2</xref>).</p></abstract><trans-abstract xml:lang="fr">
        <p>Vidange annuelle.</p></trans-abstract></article-meta></front><body><p>{SECOND}</p></body></article>""",
    "a.icml": f"""<Document><Story><Content>The gearbox\u2028oil </Content><Note><Content>ask</Content></Note>
        <Footnote><ParagraphStyleRange><Content><?ACE 4?>{SECOND}</Content></ParagraphStyleRange></Footnote>
        <Change ChangeType="DeletedText"><Content>was </Content></Change><Content>is changed every year.</Content>
        </Story></Document>""",
    "a.json": json.dumps(
        {
            "en-GB": {
                "oil": {"message": "The <b>gearbox</b> oil is changed every {n} year.", "description": "A hint"},
                "yaw": ["The yaw {n, plural, one {motor turns} other {drive turns}} the nacelle.", "img/yaw_1.png"],
                "@yaw": {"description": "A hint"},
            },
            "fr": {"oil": "Vidange annuelle."},
        }
    ),
    "a.jsonl": f'{{"id": "a", "text": "{FIRST}"}} // a comment\n{{"text": "{SECOND}",}}\n',
    "a.srt": "1\n00:00:01,000 --> 00:00:02,000\n[music]\n- ANNA: The gearbox oil...\n2\n00:00:02,000 --> 00:00:03,000\n"
    f"...is changed every year.\n\n3\n00:00:03,000 --> 00:00:04,000\n...is changed every year.\n{SECOND}\n",
    "a.ass": "[Script Info]\nTitle: Film\n[Events]\n"
    rf"Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{{\i1}}{FIRST}\N{SECOND}",
    "a.ttml": '<tt xmlns="http://www.w3.org/ns/ttml">'
    f"<body><p>{FIRST.replace(' ', '<br/>')}</p><p>{SECOND}</p></body></tt>",
}


@pytest.mark.parametrize("name", SOURCES)
def test_only_the_prose_is_read(name):
    (document,) = read_documents(name, SOURCES[name].encode(), "en")
    assert (document.text, document.warnings) == (TEXT, [])


def test_japanese_rtf_whose_second_bytes_look_like_letters():
    source = rb"{\rtf1\ansi{\fonttbl{\f0 Times;}{\f1\fcharset128 Mincho;}}\f1 \'83K\'83X\'95\\\uc2\u39080\'95\'97}"
    assert read(source, "a.doc", "ja") == "ガス表風"


def test_rtf_with_utf8_put_into_it():
    assert read(r"{\rtf1\ansi L'été \'e0 Noël}".encode(), "a.rtf") == "L'été à Noël"


def test_mail_whose_lines_were_padded():
    source = b"MIME-Version: 1.0 \nContent-Transfer-Encoding: quoted-printable \n\nLe r=C3=A9= \nseau \n"
    assert read(source, "a.eml") == read(source.replace(b"\n", b"\r"), "a.eml") == "Le réseau"


def test_a_declared_encoding_of_another_script_is_believed():
    assert (
        english('<meta charset="windows-1251"><p>Ветер means wind.'.encode("cp1251"), "a.html") == "Ветер means wind."
    )


def test_a_reply_and_its_attachments():
    message = EmailMessage()
    message["From"] = "anna@example.org"
    message.set_content(f"{FIRST}\n\nOn 4 March, Ben <ben@example.org> wrote:\n> {SECOND}\n\n-- \nAnna, engineer\n")
    message.add_attachment(makers.word([SECOND]), "application", "octet-stream", filename="../étude.docx")
    message.add_attachment(b"\x89PNG....", "image", "png", filename="photo.png")
    message.add_attachment(b"\x89PNG....", "image", "png", filename="logo.png", disposition="inline")
    body, attached, photo = read_documents("a.eml", message.as_bytes(), "en")
    assert (body.text, attached.name, attached.text) == (TEXT, "a.eml/étude.docx", SECOND)
    assert str(photo).startswith("a.eml/photo.png: This is a binary file")


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.xml", f"<manual><step>The <part>gearbox</part> oil is changed every year.</step><x>{SECOND}</x></manual>"),
        ("a.txt", ARTICLE),
    ],
)
def test_unknown_tags_are_removed_with_a_warning(name, source):
    (document,) = read_documents(name, source.encode(), "en")
    assert document.text == TEXT
    assert str(*document.warnings).startswith(f"{name}: Bilex does not know its markup")


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.yml", f"oil: {FIRST}"),
        ("a.txt", f"== Upkeep ==\nThe [[gearbox]] oil is changed.{{{{cite}}}}\n{SECOND}"),
        ("a.lang", f"upkeep.oil = {FIRST}\nupkeep.yaw = {SECOND}"),
        ("a", f"[b]Upkeep[/b]\n[quote]{FIRST}[/quote]"),
    ],
)
def test_other_markup_is_read_with_a_warning(name, source):
    (document,) = read_documents(name, source.encode(), "en")
    assert "markup or code" in str(*document.warnings)


def test_prose_with_a_few_symbols_gets_no_warning():
    (document,) = read_documents("a.txt", f"<Draft> notes\nP = 3 kW if a < b [1].\n{TEXT}".encode(), "en")
    assert document.text.startswith("<Draft> notes") and not document.warnings


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.json", "[" * 300 + "]" * 300),
        ("a.json", "[" * 100_000),
        ("a.rtf", r"{\rtf1" + "{" * 300),
        ("a.tex", "{" * 5000),
        ("a.dita", "<p>" * 300 + "</p>" * 300),
    ],
    ids=lambda value: value[:6],
)
def test_nesting_is_limited(name, source):
    assert "nested" in refusal(source.encode(), name)
