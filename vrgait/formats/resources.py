"""Where the shipped scenes, assets and configs are, and where a user's data go."""

import os
from pathlib import Path
from typing import Literal

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(folder: Literal["assets", "configs", "scenes"]) -> Path:
    """Inside the installed wheel, or at the top level of a checkout."""
    packed = _PACKAGE / "_data" / folder
    return packed if packed.is_dir() else _PACKAGE.parent / folder


def data_folder() -> Path:
    """The user's data folder: `VRGAIT_DATA`, or the system's usual place."""
    return Path(os.environ.get("VRGAIT_DATA") or platformdirs.user_data_dir("vrgait", False))
