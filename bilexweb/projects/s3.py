"""S3 storage that fails as a folder does, with OSError. It needs the `s3` extra, so only the settings name it."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from boto3.exceptions import Boto3Error
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files.base import ContentFile
from s3transfer.exceptions import RetriesExceededError
from storages.backends.s3 import S3Storage


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except (ClientError, BotoCoreError, Boto3Error, RetriesExceededError) as error:
        is_missing = isinstance(error, ClientError) and error.response["Error"].get("Code") in ("404", "NoSuchKey")
        # With ENOENT, this makes a FileNotFoundError.
        raise OSError(errno.ENOENT if is_missing else errno.EIO, str(error).rstrip(".")) from error


class BucketStorage(S3Storage):
    @_as_os_errors()
    def open(self, name: str, mode: str = "rb") -> ContentFile:
        """Downloads the file at once, since a later read could fail too."""
        with super().open(name, mode) as file:
            return ContentFile(file.read(), name)

    @_as_os_errors()
    def save(self, name: str, content: Any, max_length: int | None = None) -> str:
        return super().save(name, content, max_length)

    @_as_os_errors()
    def exists(self, name: str) -> bool:
        return super().exists(name)

    @_as_os_errors()
    def delete(self, name: str) -> None:
        super().delete(name)

    @_as_os_errors()
    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        return super().listdir(name)

    @_as_os_errors()
    def get_modified_time(self, name: str) -> datetime:
        return super().get_modified_time(name)
