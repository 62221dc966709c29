"""Tables that are held column by column."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vrgait.formats.table import write_table


def write_columns(path: Path, columns: Mapping[str, Any]) -> None:
    """Writes straight to `path`: give it a draft from `formats.atomic`."""
    lists = [c.tolist() if hasattr(c, "tolist") else c for c in columns.values()]
    write_table(path, list(columns), zip(*lists, strict=True))
