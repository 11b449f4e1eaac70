"""Finished pieces of work, kept as CSV files, so that a run can resume."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from .environment import UsageError


def pin(folder: Path, settings: Mapping[str, Any]) -> None:
    """Record the settings behind a folder's results, and refuse any that contradict the record."""
    path = folder / "settings.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        recorded = dict(json.loads(path.read_text("utf-8"))) if path.exists() else {}
    except (OSError, TypeError, ValueError) as error:
        raise UsageError(f"Cannot use {path} ({error}). Choose another --results.") from error
    for name, value in settings.items():
        if recorded.setdefault(name, value) != value:
            raise UsageError(
                f"{folder} holds results for {name} = {recorded[name]!r}, but this run has "
                f"{value!r}. Delete that folder, or choose another --results."
            )
    _write(path, json.dumps(recorded, indent=1))


def pinned(folder: Path) -> dict[str, Any]:
    """Return the settings behind a folder's results."""
    return json.loads((folder / "settings.json").read_text("utf-8"))


def save(path: Path, rows: Iterable[Mapping[str, Any]]) -> None:
    """Write the rows once they have all been measured."""
    _write(path, pd.DataFrame(rows).to_csv(index=False, lineterminator="\n"))


def gather(paths: Iterable[Path]) -> pd.DataFrame | None:
    """Join those of the files that exist."""
    names = {"set": str, "window": str}
    parts = [
        pd.read_csv(path, dtype=names, keep_default_na=False) for path in paths if path.exists()
    ]
    return pd.concat(parts, ignore_index=True) if parts else None


def _write(path: Path, text: str) -> None:
    """Rename into place, so that an interruption never leaves half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_suffix(".unfinished")
    unfinished.write_text(text, "utf-8", newline="\n")
    unfinished.replace(path)
