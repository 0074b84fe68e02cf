"""A model's files from the Hugging Face hub, each checked against its digest."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import huggingface_hub
from huggingface_hub.errors import RepositoryNotFoundError, RevisionNotFoundError
from tqdm import tqdm

from extraction.messages import InputError
from extraction.models.fetching import Progress, sha256_of, wrong_digest

_PATIENCE = 20  # seconds for a question that moves no file
_SHA256_LENGTH = 64


class HubModel:
    """One revision of a model. Making it asks the hub which files it has."""

    def __init__(self, name: str, revision: str, digests: Mapping[str, str]) -> None:
        """`digests` has the SHA-256 that some files must have. The others must have the one that the hub gives."""
        self._api = huggingface_hub.HfApi()
        try:
            info = self._api.model_info(name, revision=revision, timeout=_PATIENCE)
        except (RepositoryNotFoundError, RevisionNotFoundError) as error:
            raise InputError(
                "The Hugging Face hub has no model {name} at the revision {revision}, or it needs HF_TOKEN.",
                name=name,
                revision=revision,
            ) from error
        self.name = name
        self.files = {file.rfilename for file in info.siblings or []}
        self._commit = info.sha  # so that all files are of one revision, even if a branch moves meanwhile
        self._digests = digests

    def download(self, names: Iterable[str], folder: Path, progress: Progress) -> None:
        """Puts those of the named files that the model has into the folder."""
        listed = {name: self._metadata(name) for name in names if name in self.files}
        total = sum(metadata.size or 0 for metadata in listed.values())
        done = 0

        def report(received: int) -> None:
            progress(self.name, done + received, total)

        for name, metadata in listed.items():
            report(0)
            self._api.hf_hub_download(self.name, name, revision=self._commit, local_dir=folder, tqdm_class=_bar(report))
            if not _has_digest(folder / name, self._digests.get(name) or metadata.etag or ""):
                raise wrong_digest(f"{self.name}/{name}")
            done += metadata.size or 0
        report(0)

    def _metadata(self, name: str) -> huggingface_hub.HfFileMetadata:
        url = huggingface_hub.hf_hub_url(self.name, name, revision=self._commit)
        return self._api.get_hf_file_metadata(url=url, timeout=_PATIENCE)


def _has_digest(path: Path, digest: str) -> bool:
    """Whether it has. The hub gives a large file's SHA-256, and a small file's name in Git."""
    if len(digest) == _SHA256_LENGTH:
        return sha256_of(path) == digest
    content = path.read_bytes()
    return hashlib.sha1(b"blob %d\0%b" % (len(content), content)).hexdigest() == digest


def _bar(report: Callable[[int], None]) -> type[tqdm]:
    """A kind of progress bar that draws nothing, and reports the bytes that it has counted."""

    class Bar(tqdm):
        def __init__(self, *args: object, **options: object) -> None:
            super().__init__(disable=True)
            self._received = 0

        def update(self, n: float | None = 1) -> None:
            self._received += int(n or 0)
            report(self._received)

    return Bar
