"""Which encoder is used: the default, or the one that BILEX_ENCODER names."""

import hashlib
import os
import re
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from extraction.messages import InputError
from extraction.models.encoder import Encoder
from extraction.models.fetching import Cached, Progress, no_progress
from extraction.models.sentence_encoder import QUANTISATION, SentenceEncoder
from extraction.models.universal import UniversalEncoder

DEFAULT_NAME = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
_DEFAULT_REVISION = "e8f8c211226b894fcb81acc59f3b34ba3efd5f42"
_DEFAULT_DIGESTS = {
    "model.safetensors": "eaa086f0ffee582aeb45b36e34cdd1fe2d6de2bef61f8a559a1bbc9bd955917b",
    "tokenizer.json": "2c3387be76557bd40970cec13153b3bbf80407865484b209e655e5e4729076b8",
}
_HUB_NAME = re.compile(r"(?P<name>\w[\w.-]*(/[\w.-]+)?)(@(?P<revision>[\w./-]+))?", re.ASCII)
_LIBRARIES = ("ctranslate2", "huggingface_hub", "safetensors", "tokenizers", "yaml")  # those of the extra


def chosen_encoder() -> Encoder | None:
    """The encoder, or None if it is not in place. It is cheap, and never touches the network."""
    if comes_in_a_package():
        return UniversalEncoder() if find_spec("usem3") else None
    if not can_run_encoders():
        return None
    cached = cached_encoder()
    return SentenceEncoder.from_folder(cached.name, cached.folder) if cached.is_in_place() else None


def fetch_encoder(progress: Progress = no_progress) -> Encoder:
    """The encoder, which is first fetched and converted if it is missing. Raises InputError if it cannot be."""
    if comes_in_a_package():
        if encoder := chosen_encoder():
            return encoder
        raise InputError('This encoder is not installed. In the Bilex folder, run: pip install ".[universal]"')
    if not can_run_encoders():
        raise InputError('The encoder needs its libraries. In the Bilex folder, run: pip install ".[encoder]"')
    choice = _choice()
    cached = cached_encoder()
    cached.ensure(lambda folder, work: choice.convert(folder, work, progress))
    return SentenceEncoder.from_folder(cached.name, cached.folder)


def comes_in_a_package() -> bool:
    """Whether the chosen encoder is the one that pip installs, so that there is nothing to fetch."""
    return os.environ.get("BILEX_ENCODER", "").strip() == UniversalEncoder.name


def can_run_encoders() -> bool:
    """Whether the `encoder` extra is installed."""
    return all(find_spec(library) for library in _LIBRARIES)


def cached_encoder() -> Cached:
    """The chosen encoder's place in the cache, whether or not it is there."""
    choice = _choice()
    version = hashlib.sha256(f"{choice.name} {choice.version()} {QUANTISATION}".encode()).hexdigest()[:12]
    return Cached(choice.name, f"encoders/{choice.name.rpartition('/')[2]}-{version}")


@dataclass(frozen=True)
class _InFolder:
    name: str
    folder: Path

    def version(self) -> str:
        """A text that changes with the model's files, and is had without reading them."""
        paths = sorted([*self.folder.glob("[!.]*"), *self.folder.glob("[!.]*/*")])
        return str([(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in paths if path.is_file()])

    def convert(self, target: Path, work: Path, progress: Progress) -> None:
        from extraction.models.conversion import Source

        if not self.folder.is_dir():
            raise InputError("BILEX_ENCODER names {name}, which is no folder and no hub name.", name=str(self.folder))
        Source(self.name, self.folder).convert(target)


@dataclass(frozen=True)
class _OnHub:
    name: str
    revision: str

    def version(self) -> str:
        return self.revision

    def convert(self, target: Path, work: Path, progress: Progress) -> None:
        from extraction.models.conversion import SETTINGS, Source
        from extraction.models.hub import HubModel

        is_default = (self.name, self.revision) == (DEFAULT_NAME, _DEFAULT_REVISION)
        model = HubModel(self.name, self.revision, _DEFAULT_DIGESTS if is_default else {})
        # The settings come first, so that a model that Bilex cannot run is refused before its weights are fetched.
        model.download(SETTINGS, work, no_progress)
        source = Source(self.name, work)
        source.require(model.files)
        model.download(source.needed_files(), work, progress)
        source.convert(target)


def _choice() -> _InFolder | _OnHub:
    setting = os.environ.get("BILEX_ENCODER", "").strip() or DEFAULT_NAME
    on_hub = _HUB_NAME.fullmatch(setting)
    if not on_hub or os.path.isdir(setting):
        folder = Path(os.path.expanduser(setting)).resolve()
        return _InFolder(folder.name, folder)
    name = on_hub["name"]
    return _OnHub(name, on_hub["revision"] or (_DEFAULT_REVISION if name == DEFAULT_NAME else "main"))
