"""`vrgait report`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer


def command(
    session: Annotated[Path, typer.Argument(help="A session folder, or a C3D, TRC or feet CSV.")],
    out: Annotated[Path, typer.Option(help="The HTML file to write.")],
) -> None:
    """Write a session's printable report."""
    from vrgait.report.session import write_report

    write_report(session, out)
    print(out)
