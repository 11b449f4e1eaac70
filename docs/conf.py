"""Sphinx settings. The build uses no network."""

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
exclude_patterns = ["_build"]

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
