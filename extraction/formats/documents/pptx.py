"""PowerPoint's slides with their notes. Layouts and masters hold only prompts."""

from extraction.formats.documents.base import Content, File, Format, damaged
from extraction.formats.documents.ooxml import drawing_paragraphs, illustrations, part, related


def read(file: File) -> Content:
    """The text of each slide in order, with its notes, SmartArt and charts."""
    if file.package != "pptx":
        raise damaged()
    archive = file.archive
    slides = {one.id: one.target for one in archive.relationships(archive.main_part) if one.kind == "slide"}
    paragraphs: list[str] = []
    for entry in part(archive, archive.main_part).iterfind("{*}sldIdLst/{*}sldId"):
        # Of its two ids, the one with a namespace names the relationship.
        key = next((value for name, value in entry.items() if str(name).endswith("}id")), "")
        slide = slides.pop(key, "")
        for name in (slide, *related(archive, slide, "notesSlide")):
            paragraphs += drawing_paragraphs(part(archive, name))
        paragraphs += illustrations(archive, slide)
    return Content("\n".join(paragraphs))


FORMAT = Format(read, (".pptx", ".pptm", ".ppsx"), lambda file: file.package == "pptx")
