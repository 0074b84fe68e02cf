"""Words for the user, kept as an English template and its values so that an interface can translate them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


class Message:
    """A value named `…language` is a language's English name, and is translated with the template.

    A value named `file` goes in front.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def render(self, translate: Callable[[str], str] = str) -> str:
        values = {
            name: translate(str(value)) if name.endswith("language") else value for name, value in self.values.items()
        }
        text = translate(self.template).format(**values)
        return f"{values['file']}: {text}" if "file" in values else text

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({self.render()!r})"

    def to_json(self) -> list[Any]:
        return [self.template, self.values]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Message":
        return cls(stored[0], **stored[1])


class InputError(Exception):
    """Something that the user can put right."""

    def __init__(self, template: str, /, **values: object) -> None:
        super().__init__(template)
        self.message = Message(template, **values)

    def __str__(self) -> str:
        return str(self.message)


@contextmanager
def about_file(name: str) -> Iterator[None]:
    """Names the file in any InputError that does not name one yet."""
    try:
        yield
    except InputError as error:
        error.message.values.setdefault("file", name)
        raise
