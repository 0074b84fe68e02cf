"""spaCy's models that Bilex fetches itself, as conda-forge builds them from Explosion's releases."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from extraction.models import conda
from extraction.models.fetching import Cached, Progress


@dataclass(frozen=True)
class SpacyModel:
    """One of spaCy's models, as a pinned package."""

    name: str  # with its version, as its folder is named
    package: conda.Package

    @property
    def cached(self) -> Cached:
        """Its place in the cache, whether or not it is there."""
        return Cached(self.name, f"taggers/{self.name}-{self.package.sha256[:12]}")

    def find(self) -> Path | None:
        """The folder that spaCy loads, or None if the model has not been fetched."""
        return self.cached.folder / self.name if self.cached.is_in_place() else None

    def fetch(self, progress: Progress) -> None:
        """Fetches it if it is missing."""
        self.cached.ensure(partial(self._unpack, progress))

    def _unpack(self, progress: Progress, folder: Path, work: Path) -> None:
        unpacked = conda.unpack(self.name, self.package, work, progress)
        (model,) = unpacked.glob(f"site-packages/*/{self.name}")
        model.rename(folder / self.name)


ENGLISH = SpacyModel(
    "en_core_web_sm-3.8.0",
    conda.Package(
        "noarch/spacy-model-en_core_web_sm-3.8.0-pyhd8ed1ab_0.conda",
        12_733_133,
        "27649bd0e680285e186c71d8e3e7ac393a6ead2b857b5fb45e391579280e4121",
    ),
)
