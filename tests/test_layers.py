"""Imports and includes point down the layers of docs/contributing.md, and never up."""

import ast
import re

from tests.estimators import PACKAGE

# From the bottom up. A package may use any that comes before it.
PACKAGES = [
    *("_version", "_core", "_utils", "_series", "preprocessing", "datasets", "measures", "_search"),
    *("distance", "alignment", "subsequence", "neighbors", "cluster", "ridge", "model_selection"),
    *("distributed", "plot", "_show_versions", "__init__"),
]
FOLDERS = [
    "api.hpp",
    "base",
    "isa",
    "host",
    "series",
    "measures",
    "exact",
    "bounds",
    "dtw",
    "alignment",
    "jobs",
]
KERNELS = PACKAGE / "_core/kernels"


def imports():
    """Yield the dotted path of each module, and that of everything it imports from the package."""
    for path in PACKAGE.rglob("*.py"):
        module = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                source = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
                for target in [source] if source else [(name.name,) for name in node.names]:
                    yield module, target


def test_a_package_uses_only_those_below_it_and_only_through_their_init():
    between = [(module, target) for module, target in imports() if module[0] != target[0]]
    assert len(between) > 100
    assert [pair for pair in between if len(pair[1]) > 1] == []
    rank = PACKAGES.index
    assert [pair for pair in between if rank(pair[1][0]) > rank(pair[0][0])] == []


def test_a_kernel_includes_only_folders_below_it():
    includes = [
        (path.relative_to(KERNELS).parts, tuple(included.split("/")))
        for path in KERNELS.rglob("*.?pp")
        for included in re.findall(r'#include "(.+)"', path.read_text("utf-8"))
    ]
    assert len(includes) > 100
    rank = FOLDERS.index
    assert [pair for pair in includes if rank(pair[1][0]) > rank(pair[0][0])] == []
    jobs = {(own[1], other[1]) for own, other in includes if own[0] == other[0] == "jobs"}
    assert not jobs & {("search", "scan"), ("scan", "search")}
