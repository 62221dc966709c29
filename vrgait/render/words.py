"""The patient's few words, from a translation file."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field, StringConstraints

from vrgait.core.errors import InputError, VrgaitError
from vrgait.core.settings import Settings
from vrgait.formats.resources import data_folder, shipped
from vrgait.formats.text import folded
from vrgait.formats.yaml_file import read_yaml

Words = Mapping[str, str]
_Phrase = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120)]


class _Language(Settings):
    name: _Phrase
    words: dict[str, _Phrase]


@cache
def _english() -> Words:
    return read_yaml(shipped("configs") / "languages" / "en.yaml", _Language).words


def _known(words: dict[str, str]) -> dict[str, str]:
    for key in words:
        if key not in _english():
            close = difflib.get_close_matches(key, list(_english()), 1, 0.0)[0]
            raise ValueError(f"'{key}' is not one of the phrases; the nearest is '{close}'")
    return words


class _Translation(_Language):
    words: Annotated[dict[str, _Phrase], Field(min_length=1), AfterValidator(_known)]


def _files() -> dict[str, Path]:
    """By code. A clinic's own file takes the place of a shipped one of the same name."""
    folders = (shipped("configs") / "languages", data_folder() / "languages")
    return {folded(p.stem): p for folder in folders for p in sorted(folder.glob("*.yaml"))}


def list_languages() -> dict[str, str]:
    """Each language's own name, by code. A faulty file is reported when it is chosen."""
    names = {}
    for code, path in _files().items():
        names[code] = code
        with suppress(InputError):
            names[code] = read_yaml(path, _Translation).name
    return names


def load_words(language: str) -> Words:
    """By code or by path. A phrase that the file lacks stays English."""
    files = _files()
    path = files.get(folded(language), Path(language))
    if not path.suffix and not path.is_file():
        raise VrgaitError(
            f"There is no language '{language}'. Use one of: {', '.join(files)}; or a YAML file."
        )
    return {**_english(), **read_yaml(path, _Translation).words}
