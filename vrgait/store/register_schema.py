"""The register's SQLite file: its schema, its version, and how it is opened."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from vrgait.core.errors import InputError, check_version

FILE_NAME = "register.sqlite3"
_APPLICATION_ID = 0x56524754  # "VRGT"

# Step n takes a register from version n to n + 1. Released steps are never edited.
_STEPS = (
    """
    CREATE TABLE patients (
        id TEXT PRIMARY KEY,
        code TEXT NOT NULL UNIQUE COLLATE NOCASE,
        name TEXT NOT NULL,
        leg_length_m REAL NOT NULL,
        shoe_length_m REAL NOT NULL,
        affected_side TEXT NOT NULL,
        speed_limit_mps REAL,
        programme TEXT,
        notes TEXT NOT NULL,
        archived INTEGER NOT NULL DEFAULT 0,
        added TEXT NOT NULL,
        searched TEXT NOT NULL
    );
    CREATE TABLE sessions (
        number INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        patient TEXT NOT NULL REFERENCES patients (id) ON DELETE CASCADE,
        folder TEXT NOT NULL,
        started TEXT NOT NULL,
        scene TEXT NOT NULL,
        simulated INTEGER NOT NULL,
        programme TEXT,
        step INTEGER,
        state TEXT NOT NULL,
        result TEXT
    );
    CREATE INDEX sessions_of_patient ON sessions (patient, simulated, number, started);
    CREATE INDEX sessions_without_result ON sessions (number) WHERE result IS NULL;
    """,
)
VERSION = len(_STEPS)


@contextmanager
def transaction(file: Path) -> Iterator[sqlite3.Connection]:
    """A connection of its own, so that any thread may call and no file stays open.

    Deleted rows are overwritten with zeros, and the journal goes with each commit: a write-ahead
    log would keep what was erased.
    """
    try:
        with closing(sqlite3.connect(file, timeout=10)) as db:
            db.row_factory = sqlite3.Row
            db.execute("PRAGMA secure_delete = ON")
            db.execute("PRAGMA foreign_keys = ON")
            with db:
                yield db
    except sqlite3.OperationalError as error:
        raise InputError(
            file,
            f"the register cannot be used ({error})",
            "Check that the disk has space, and that no other program has the file open.",
        ) from error
    except sqlite3.DatabaseError as error:
        raise InputError(
            file,
            f"it is damaged, or not a patient register ({error})",
            "Move it elsewhere, start the console again, and restore a backup.",
        ) from error


def prepare(file: Path) -> None:
    """Creates the register or brings it up to this version. A newer one is refused untouched."""
    with transaction(file) as db:
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version or db.execute("SELECT 1 FROM sqlite_master").fetchone():
            if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
                raise sqlite3.DatabaseError("another program made it")
            check_version(file, version, VERSION)
        for reached, step in enumerate(_STEPS[version:], version + 1):
            db.executescript(
                f"BEGIN; {step} PRAGMA application_id = {_APPLICATION_ID};"
                f"PRAGMA user_version = {reached}; COMMIT;"
            )


def check_whole(file: Path) -> None:
    with transaction(file) as db:
        verdict = db.execute("PRAGMA integrity_check(1)").fetchone()[0]
        if verdict != "ok":
            raise sqlite3.DatabaseError(verdict)
