"""Files and folders that are written whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from vrgait.core.errors import InputError


def write_error(path: Path, error: OSError) -> InputError:
    """The same fault in a user's words."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return InputError(path, "the disk is full", "Free some space, or choose another disk.")
    return InputError(
        path,
        f"it cannot be written ({error.strerror or error})",
        "Close any program that has it open, or choose a folder that you may write to.",
    )


def refuse_existing(path: Path) -> None:
    """Only an absent path or an empty folder may be written to."""
    if path.exists() and not (path.is_dir() and not any(path.iterdir())):
        raise InputError(path, "it exists already", "Choose a new name: nothing is overwritten.")


def _draft_beside(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    # The suffix is kept, since some libraries choose the format by it.
    return path.with_name(f".part-{uuid.uuid4().hex[:8]}{path.suffix}")


def _sync(path: Path) -> None:
    with path.open("rb+") as file:  # Windows syncs only what is open for writing
        os.fsync(file.fileno())


@contextmanager
def whole_file(path: Path, *, replace: bool = False) -> Iterator[Path]:
    """Yields a draft path, which becomes `path` if the block succeeds. Close it in the block."""
    draft = None
    try:
        if not replace:
            refuse_existing(path)
        draft = _draft_beside(path)
        yield draft
        _sync(draft)
        draft.replace(path)
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def whole_folder(path: Path) -> Iterator[Path]:
    """Yields a draft folder, whose content moves to `path` if the block succeeds.

    `path` may exist and hold other files, but no file in it is ever overwritten.
    """
    draft = None
    try:
        draft = _draft_beside(path / "draft" if path.is_dir() else path)
        draft.mkdir()
        yield draft
        files = sorted(p.relative_to(draft) for p in draft.rglob("*") if p.is_file())
        for name in files:
            refuse_existing(path / name)
            _sync(draft / name)
        if not path.exists():
            draft.rename(path)
            return
        for name in files:
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).rename(path / name)
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        if draft:
            shutil.rmtree(draft, ignore_errors=True)


def write_text(path: Path, text: str, *, replace: bool = False) -> None:
    with whole_file(path, replace=replace) as draft:
        draft.write_text(text, encoding="utf-8", newline="")
