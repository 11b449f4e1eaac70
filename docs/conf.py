"""Sphinx settings. The build uses no network."""

import re
from typing import Any

from lbenhanced_sklearn import __version__

project = "lbenhanced-sklearn"
release = __version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "numpydoc",
    "sphinx_gallery.gen_gallery",
]
templates_path = ["_templates"]
exclude_patterns = ["_build", "_templates"]

myst_heading_anchors = 3
default_role = "literal"

# The docstrings give types in words, as scikit-learn's do.
autodoc_typehints = "none"
autodoc_default_options = {
    "members": True,
    # Methods of the private base classes are shown, but not those that every estimator has.
    "inherited-members": "BaseEstimator,_MetadataRequester,_SetOutputMixin",
    "exclude-members": ",".join(
        f"set_{method}_request" for method in ("fit", "predict", "score", "transform")
    ),
}
numpydoc_show_class_members = False

sphinx_gallery_conf = {
    "examples_dirs": "../examples",
    "gallery_dirs": "auto_examples",
    "within_subsection_order": "ExampleTitleSortKey",
    "download_all_examples": False,
    "write_computation_times": False,
    "min_reported_time": float("inf"),
}

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False


def escape_shapes(app: Any, what: str, name: str, obj: Any, options: Any, lines: list[str]) -> None:
    """In `of shape (n_features_in_,)`, keep the trailing underscore from making a link."""
    lines[:] = [re.sub(r"_(?=[,)])", r"\\_", line) if "shape (" in line else line for line in lines]


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", escape_shapes)
