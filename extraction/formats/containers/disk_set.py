"""A set of texts that does not grow in memory."""

import sqlite3
from collections.abc import Iterable


class DiskSet:
    """Its texts are in a temporary database, of which SQLite keeps at most 2 MB in memory. `close` removes that."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE texts (text TEXT PRIMARY KEY) WITHOUT ROWID")
        for text in texts:
            self.add(text)

    def add(self, text: str) -> None:
        self._database.execute("INSERT OR IGNORE INTO texts VALUES (?)", [text])

    def __contains__(self, text: object) -> bool:
        return self._database.execute("SELECT 1 FROM texts WHERE text = ?", [text]).fetchone() is not None

    def close(self) -> None:
        self._database.close()
