"""Finding the signals and the proposers, so that a new one is a new file and nothing else."""

import importlib
import pkgutil
from typing import TypeVar

Kind = TypeVar("Kind")


def subclasses(package: str, base: type[Kind]) -> list[type[Kind]]:
    """The subclasses of `base` that the package's modules define, by the name of their module."""
    found = []
    for name in sorted(module.name for module in pkgutil.iter_modules(importlib.import_module(package).__path__)):
        module = importlib.import_module(f"{package}.{name}")
        for value in vars(module).values():
            is_subclass = isinstance(value, type) and issubclass(value, base) and value is not base
            if is_subclass and value.__module__ == module.__name__:
                found.append(value)
    return found
