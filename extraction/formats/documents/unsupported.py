"""Files of applications whose formats are not read."""

from extraction.formats.documents.base import Content, File, Format, locked
from extraction.messages import InputError

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also the wrapping of a newer file that has a password


def read(file: File) -> Content:
    """Never returns: raises an InputError that says what to save the file as."""
    if file.data.startswith(_OLD_OFFICE) and "EncryptedPackage".encode("utf-16-le") in file.data:
        raise locked()
    raise InputError("This kind of file is not read as a document. Save it as DOCX, ODT, PDF or text.")


FORMAT = Format(read, (), lambda file: file.package == "other" or file.data.startswith(_OLD_OFFICE))
