"""Virtual-reality treadmill training, and the analysis of what it records.

    walk = vrgait.analyze("my-session")
    strides = pandas.DataFrame(walk.table("strides"))

Only the names in `__all__` are public. They load on first use, so that `import vrgait` is instant.
"""

import importlib
from typing import TYPE_CHECKING

from vrgait.core.errors import VrgaitError
from vrgait.core.version import __version__

if TYPE_CHECKING:
    from vrgait._api import Walk, agreement, analyze, analyze_many, describe

__all__ = [
    "VrgaitError",
    "Walk",
    "__version__",
    "agreement",
    "analyze",
    "analyze_many",
    "describe",
]


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(importlib.import_module("vrgait._api"), name)
    raise AttributeError(f"module 'vrgait' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
