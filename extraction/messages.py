"""Words for the user, kept as an English template and its values so that an interface can translate them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


class Message:
    """A sentence for the user, as an English template and its values.

    A value named `…language` is a language's English name, and is translated with the template. A value named `file`
    goes in front of the sentence.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def render(self, translate: Callable[[str], str] = str) -> str:
        """The finished sentence. `translate` turns the English template into the reader's language."""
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
        """The template and its values, to be stored."""
        return [self.template, self.values]

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Message":
        """The message that `to_json` gave this for."""
        return cls(stored[0], **stored[1])


class InputError(Exception):
    """An error that the user can put right. Its `message` says what is wrong."""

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
