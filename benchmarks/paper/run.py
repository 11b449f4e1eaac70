"""Run what is missing from a results folder, and read back what it holds."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from lbenhanced_sklearn._core import _engine

from ..harness import archive, environment, store
from . import counted, plan, timed

_PER_SET = {"pruning": counted.pruning, "search": timed.search, "bands": timed.bands}
EXPERIMENTS = {**_PER_SET, "tradeoff": timed.tradeoff}
TIMED = ["search", "bands", "tradeoff"]


class Run:
    """The experiments on some UCR sets, under one sampling."""

    def __init__(self, folder: Path, names: list[str], sampling: plan.Sampling) -> None:
        self.folder = folder
        self.sampling = sampling
        data = {
            f"the SHA-256 of {name}": _digest(
                archive.ucr_file(name, split).read_bytes() for split in ("TRAIN", "TEST")
            )
            for name in names
        }
        store.pin(folder, {**sampling._asdict(), **data})
        self.names = [name for name in names if self._is_usable(name)]
        if not self.names:
            raise environment.UsageError(
                f"The experiments need equal lengths and no gaps, which rules out "
                f"{', '.join(names)}. Choose other sets with --only."
            )

    def measure(self, experiments: list[str]) -> None:
        """Do the pieces of these experiments that the folder does not hold yet."""
        for experiment in set(experiments) & set(TIMED):
            build = _digest([Path(_engine.__file__).read_bytes()])
            store.pin(self.folder / experiment, {"machine": environment.hardware(), "build": build})
        progress = tqdm(self.names, disable=None, leave=False)
        for name in progress:
            progress.set_description(name)
            data = None
            for experiment in filter(_PER_SET.__contains__, experiments):
                if not (path := self._path(experiment, name)).exists():
                    data = data or self._load(name)
                    store.save(path, _PER_SET[experiment](data, self.sampling))
        if "tradeoff" in experiments and not self._pool_path().exists():
            store.save(
                self._pool_path(), timed.tradeoff(map(self._load, self.names), self.sampling)
            )

    def results(self) -> dict[str, pd.DataFrame]:
        """Return each experiment's finished rows on these sets, from this run or earlier ones."""
        tables = {
            experiment: store.gather(self._path(experiment, name) for name in self.names)
            for experiment in _PER_SET
        }
        tables["tradeoff"] = store.gather([self._pool_path()])
        return {experiment: table for experiment, table in tables.items() if table is not None}

    def _is_usable(self, name: str) -> bool:
        """Remember the answer, since finding it means reading the set."""
        path = self._path("sets", name)
        if not path.exists():
            store.save(path, [{"usable": plan.load(name, self.sampling) is not None}])
        return bool(pd.read_csv(path)["usable"].item())

    def _load(self, name: str) -> plan.Dataset:
        data = plan.load(name, self.sampling)
        assert data is not None
        return data

    def _path(self, experiment: str, name: str) -> Path:
        return self.folder / experiment / f"{name}.csv"

    def _pool_path(self) -> Path:
        """The pool draws on all the sets, so each choice of them has a file of its own."""
        return self._path("tradeoff", _digest([" ".join(self.names).encode()]))


def _digest(contents: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for content in contents:
        digest.update(content)
    return digest.hexdigest()[:16]
