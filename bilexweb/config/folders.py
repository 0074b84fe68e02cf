"""Where an installation keeps things. Importable without Django."""

import contextlib
import hashlib
import os
import secrets
import tempfile
from pathlib import Path

from extraction.messages import InputError

CODE_FOLDER = Path(__file__).resolve().parents[2]  # which holds `bilexweb`: site-packages, or a checkout
_LONGEST_SOCKET_FOLDER = 80  # bytes; the system allows about 100 for a socket's whole path


def data_folder() -> Path:
    if chosen := os.environ.get("BILEX_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    if os.geteuid() == 0:  # Postgres then runs as another user, who must not be let into root's home
        return Path("/var/lib/bilex")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "bilex"


def private_folder(path: Path) -> Path:
    """Makes the folder if need be, for its owner alone, and returns it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        raise InputError("The folder cannot be made: {cause}.", file=str(path), cause=error.strerror) from error
    return path


def socket_folder() -> Path:
    """Where the embedded services listen: in the data folder, if its path will do for a socket and in a URL."""
    folder = data_folder() / "run"
    is_short = len(os.fsencode(folder)) <= _LONGEST_SOCKET_FOLDER
    is_plain = str(folder).isascii() and set(str(folder)).isdisjoint(" ,?#%")
    if is_short and is_plain:
        return folder
    # Named after a secret, so that no other user can make it first.
    name = hashlib.sha256(f"{folder}{stored_secret()}".encode()).hexdigest()[:20]
    return Path("/tmp") / f"bilex-{name}"


def stored_secret() -> str:
    """The installation's secret key, which is made on first use."""
    path = private_folder(data_folder() / "private") / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with contextlib.suppress(FileExistsError):  # another process was first
                os.link(draft.name, path)
    return path.read_text().strip()
