"""The peers' Python environment, and the worker that runs in it."""

from __future__ import annotations

import argparse
import functools
import importlib.metadata
import os
import shutil
import subprocess
import sys
from pathlib import Path

from ..harness.archive import cache_folder
from ..harness.bench import Bench
from ..harness.environment import UsageError
from ..harness.worker import Worker, WorkerError, last_line

# The libraries that search, and those that do one other job.
SEARCHERS = {
    "wildboar": "1.3.0",
    "aeon": "1.6.0",
    "dtaidistance": "2.5.1",
    "tslearn": "0.11.0",
    "tsdistances": "0.1.9",
}
PEERS = SEARCHERS | {
    "librosa": "1.0.1",
    "dtw-python": "1.9.0",
    "fastdtw": "0.3.4",
    "stumpy": "1.14.1",
    "kmedoids": "0.5.5",
}
_VENV_PYTHON = "Scripts/python.exe" if os.name == "nt" else "bin/python"


def add_peers_option(parser: argparse.ArgumentParser) -> None:
    """Let a command take the peers' environment."""
    parser.add_argument(
        "--peers",
        default=os.environ.get("LBENHANCED_PEERS"),
        metavar="VENV",
        help="an environment that has the peers (default: $LBENHANCED_PEERS, or set one up)",
    )


@functools.cache
def peers_worker(bench: Bench) -> Worker:
    """Return the bench's worker in the peers' environment."""
    python = peers_python(bench.peers_folder)
    worker = bench.enter_context(Worker(python))
    try:
        bench.notes.append(f"Peers: {worker(peer_versions)}.")
    except WorkerError as error:
        raise UsageError(
            f"{python} lacks a peer ({last_line(error)}). Install "
            f"{', '.join(PEERS)} there, or let the benchmark set them up."
        ) from None
    return worker


def peers_python(existing: str | None) -> Path:
    """Return the peers' interpreter: that of ``existing``, or of one set up in the cache."""
    if existing:
        python = Path(existing).absolute() / _VENV_PYTHON
        if not python.exists():
            raise UsageError(
                f"--peers or LBENHANCED_PEERS is {existing!r}, which has no {_VENV_PYTHON}. "
                "Name a virtual environment, or leave it out to have one set up."
            )
        return python
    folder = cache_folder() / "peers"
    python, receipt = folder / _VENV_PYTHON, folder / "installed.txt"
    pins = [f"{name}=={version}" for name, version in PEERS.items()]
    if not (python.exists() and receipt.exists() and receipt.read_text("utf-8").split() == pins):
        create = [_find_python_312(), "-m", "venv", "--clear", str(folder)]
        print(f"Installing the peers in {folder}", file=sys.stderr)
        pip = [str(python), "-m", "pip", "install", "--quiet"]
        # fastdtw falls back to pure Python, unless its build finds Cython and NumPy.
        first = [*pip, "Cython", "setuptools", *(pin for pin in pins if "fastdtw" not in pin)]
        for command in (create, first, [*pip, "--no-build-isolation", "--no-cache-dir", *pins]):
            if subprocess.run(command).returncode:
                raise UsageError(f"Could not set up the peers: `{' '.join(command)}` failed.")
        receipt.write_text("\n".join(pins), "utf-8")
    return python


def _find_python_312() -> str:
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    candidates = [sys.executable, shutil.which("python3.12")]
    candidates += map(str, pyenv.glob("versions/3.12*/bin/python"))
    if launcher := shutil.which("py"):  # Windows has no python3.12 on PATH.
        ask = "import os, sys; sys.stdout.buffer.write(os.fsencode(sys.executable))"
        answer = subprocess.run([launcher, "-3.12", "-c", ask], capture_output=True)
        candidates.append(None if answer.returncode else os.fsdecode(answer.stdout))
    probe = "import sys; sys.exit(sys.version_info[:2] != (3, 12))"
    for python in filter(None, candidates):
        if subprocess.run([python, "-c", probe], capture_output=True).returncode == 0:
            return python
    raise UsageError(
        "The peers need Python 3.12, and none was found. Put python3.12 on PATH, or name an "
        "environment that has the peers with --peers."
    )


def peer_versions() -> str:
    """Name the peers that are installed beside this interpreter."""
    return ", ".join(f"{name} {importlib.metadata.version(name)}" for name in PEERS)
