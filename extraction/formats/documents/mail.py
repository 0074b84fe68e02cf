"""E-mail (EML), and web pages saved in one file (MHT), which are written in the same way."""

import email
import email.policy
import re
from email.errors import MessageError
from email.message import EmailMessage
from functools import partial
from typing import Any

from extraction.formats import limits
from extraction.formats.documents.base import Content, File, Format, Member, damaged
from extraction.formats.documents.html import html_text, whole_text
from extraction.formats.text.decoding import decode
from extraction.formats.text.layout import running_text
from extraction.languages import get_language

_HEADERS = re.compile(r"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*+){2,}+")
# Spaces may be added at the end of a line in transit. Python then leaves the text encoded.
_PADDING = re.compile(rb"(^Content-Transfer-Encoding: *\S+|=)[ \t]+(?=\r?$)", re.IGNORECASE | re.MULTILINE)
_OF_MAIL_ONLY = re.compile(r"^(?:MIME-Version|Message-ID|Received|Content-Type):", re.IGNORECASE | re.MULTILINE)
# What a reply or a forward repeats of the earlier message's headers.
_QUOTED_HEADER = re.compile(
    r"^(?:(?:From|Sent|To|Cc|Date|Subject|De|Envoyé|À|Objet|Von|Gesendet|An|Betreff|差出人|送信日時|宛先|件名)\s?[:：].*"
    r"|-{3,}.{0,40}-{3,}"
    r"|.{0,160}\d.{0,100}(?:wrote|a écrit|schrieb[^:\n]{0,80}|escribió|schreef[^:\n]{0,80})\s?:)[ \t]*$",
    re.MULTILINE,
)
_ADDRESS = re.compile(
    r"<?(?:https?://|mailto:|cid:)[!-;=?-~]+>?|<?(?<![\w.+-])[\w.+-]{1,64}@[\w-]+\.[\w.-]*\w>?", re.ASCII
)
_SIGNATURE = re.compile(r"^-- \n(?:.+\n?){0,10}", re.MULTILINE)
_NOT_DOCUMENTS = ("image/", "text/calendar", "application/pkcs7-signature", "application/pgp-signature")


def read(file: File) -> Content:
    """A message's body, with its attachments as members; or a saved page's main text."""
    # Each part says its own encoding, unless an editor has saved the whole file again.
    data = file.text.encode() if b"\x00" in file.data[:100] else file.data.removeprefix(b"\xef\xbb\xbf")
    data = _PADDING.sub(rb"\1", data if b"\n" in data else data.replace(b"\r", b"\n"))
    content = Content()
    try:
        message = email.message_from_bytes(data, policy=email.policy.default)
        is_page = file.suffix in (".mht", ".mhtml") or "Snapshot-Content-Location" in message
        if is_page and (page := message.get_body(("html",))) is not None:
            return Content(html_text(_decoded(page, file)))
        attachments: list[Member] = []
        content.text, content.members = _body(message, file, attachments), attachments
    except (MessageError, ValueError, IndexError, AttributeError) as error:  # the last three from malformed headers
        raise damaged() from error
    file.budget.files += len(attachments)
    limits.check_files(file.budget.files)
    return content


def _body(part: Any, file: File, attachments: list[Member]) -> str:
    """A part's text, a paragraph a line. Its attachments are added to the list."""
    kind = part.get_content_type()
    if kind == "multipart/alternative":
        # The plain form may be no more than a link to the other.
        texts = [_body(form, file, attachments) for form in part.iter_parts()]
        longest = max(map(len, texts), default=0)
        return next((text for text in texts if len(text) > 0.7 * longest), "")
    if part.is_multipart():  # also a forwarded message
        return "\n".join(_body(inner, file, attachments) for inner in part.get_payload())
    if kind in ("text/plain", "text/html") and not part.is_attachment():
        return _without_mail_furniture(_decoded(part, file), part, file)
    # Logos, style sheets and signatures only dress the message.
    if part.is_attachment() or (part.get_filename() and not kind.startswith(_NOT_DOCUMENTS)):
        name = re.split(r"[/\\]", part.get_filename() or "")[-1] or f"attachment-{len(attachments) + 1}"
        attachments.append(Member(name, partial(_payload, part)))
    return ""


def _without_mail_furniture(text: str, part: EmailMessage, file: File) -> str:
    """A part's text without the marks of quoting, repeated headers, addresses and the signature."""
    is_plain = part.get_content_subtype() == "plain"
    text = re.sub("\r\n?", "\n", text) if is_plain else whole_text(text)
    text = _SIGNATURE.sub("", re.sub(r"(?m)^(?:> ?)+", "", text))
    if str(part.get_param("format")).lower() == "flowed":
        text = text.replace(" \n", "" if str(part.get_param("delsp")).lower() == "yes" else " ")
    text = _ADDRESS.sub("", _QUOTED_HEADER.sub("", text))
    return running_text(text, get_language(file.language), wrapped=is_plain)


def _payload(part: Any) -> bytes:
    return part.get_payload(decode=True) or b""


def _decoded(part: Any, file: File) -> str:
    return decode(_payload(part), [file.language], part.get_content_charset() or "")


def _is_mail(file: File) -> bool:
    headers = _HEADERS.match(file.head or file.data[:30_000].decode("latin-1"))
    return bool(headers and _OF_MAIL_ONLY.search(headers.group()))


FORMAT = Format(read, (".eml", ".mht", ".mhtml"), _is_mail)
