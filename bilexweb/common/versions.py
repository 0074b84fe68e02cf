"""The one rule for a change that was made on a stale view.

A change may name the version of the thing as its maker saw it. If that is no longer the current one, the answer is 409.
Pages always name it. Programs need not, and then the last change wins.
"""

import hashlib
import json

from rest_framework import serializers

from bilexweb.common.api import Conflict


def check_version(seen: object, current: object, conflict: Conflict | None = None) -> None:
    """Raises `conflict`, or a general one, if a version was `seen` and is not the `current` one.

    The caller holds a lock from reading the current version until its change is written.
    """
    if seen is not None and seen != current:
        raise conflict or Conflict("Someone changed this since you opened the page. Look at it again, then try again.")


def version_of(*state: object) -> int:
    """A version for what counts no changes of its own: a digest of its state, small enough for JavaScript's numbers."""
    text = json.dumps(state, sort_keys=True, default=str)
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=6).digest())


class VersionSerializer(serializers.Serializer):
    """For a request that says nothing else, or as the base of one that does. A DELETE has it in the query."""

    version = serializers.IntegerField(
        default=None, allow_null=True, help_text="The version that you saw. If it has changed since, the answer is 409."
    )
