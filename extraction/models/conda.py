"""Packages of conda-forge, each checked against its digest. No conda or micromamba is needed."""

import asyncio
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from extraction.models.fetching import Progress, sha256_of, wrong_digest

_PATIENCE = 30  # seconds without a byte


class Package(NamedTuple):
    """One file of the channel."""

    path: str  # such as "noarch/tzdata-2026c-h151e31d_0.conda"
    size: int
    sha256: str

    @property
    def file_name(self) -> str:
        """The name of the package's file in its channel."""
        return self.path.rpartition("/")[2]


def solve(requirement: str, work: Path) -> list[Package]:
    """The newest packages for this machine that meet a requirement such as "postgresql=16", with all that they need."""
    import rattler

    machine = rattler.VirtualPackage.detect()
    index = rattler.Gateway(cache_dir=work / "index")
    records = asyncio.run(rattler.solve([_channel()], [requirement], gateway=index, virtual_packages=machine))
    found = (Package(f"{one.subdir}/{one.file_name}", one.size or 0, (one.sha256 or b"").hex()) for one in records)
    return sorted(found)


def install(name: str, packages: Sequence[Package], prefix: Path, work: Path, progress: Progress) -> None:
    """Installs programs in the folder `prefix`. They write its path into their files, so it cannot be moved."""
    import rattler

    records = []
    for package, file in zip(packages, _download(name, packages, work, progress), strict=True):
        package_name, version, build = file.name.removesuffix(".conda").removesuffix(".tar.bz2").rsplit("-", 2)
        subdir = package.path.partition("/")[0]
        record = rattler.PackageRecord(package_name, version, rattler.BuildString(build), 0, subdir)
        records.append(rattler.RepoDataRecord(record, file.name, file.as_uri(), _channel()))
    asyncio.run(rattler.install(records, prefix, cache_dir=work / "unpacked", show_progress=False))


def unpack(name: str, package: Package, work: Path, progress: Progress) -> Path:
    """A folder in `work` with the package's files as they are. It is for data, which needs no installing."""
    from rattler.package_streaming import extract

    (file,) = _download(name, [package], work, progress)
    extract(file, work / "unpacked")
    return work / "unpacked"


def _channel() -> str:
    """The channel's address, with a slash at its end."""
    import rattler

    return rattler.Channel(os.environ.get("BILEX_CONDA_CHANNEL") or "conda-forge").base_url


def _download(name: str, packages: Sequence[Package], folder: Path, progress: Progress) -> list[Path]:
    total = sum(package.size for package in packages)
    done = 0

    def count(size: int) -> None:
        nonlocal done
        done += size
        progress(name, done, total)

    for package in packages:
        file = folder / package.file_name
        asyncio.run(_save(_channel() + package.path, file, count))
        # The library can be given a digest too, but not all of its functions compare it.
        if sha256_of(file) != package.sha256:
            raise wrong_digest(package.file_name)
    return [folder / package.file_name for package in packages]


async def _save(url: str, path: Path, count: Callable[[int], None]) -> None:
    """Writes the file at the address. It may take any time, as long as bytes keep coming."""
    from rattler import Client
    from rattler.package_streaming import download_to_writer

    with path.open("wb") as file:

        class Writer:
            def write(self, chunk: bytes) -> None:
                file.write(chunk)
                count(len(chunk))

        download = asyncio.ensure_future(download_to_writer(Client.default_client(max_retries=1), url, Writer()))
        while not download.done():
            before = file.tell()
            await asyncio.wait([download], timeout=_PATIENCE)
            if not download.done() and file.tell() == before:
                raise TimeoutError("the server does not answer")
        download.result()
