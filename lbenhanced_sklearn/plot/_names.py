"""Drawing the user's names as they are, whatever characters they hold."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._series import Names, names_of_one

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend

_MAX_CHARACTERS = 32


def shorten(name: str) -> str:
    """Put a name on one line. A long one keeps both its ends, where names tend to differ."""
    name, half = " ".join(name.splitlines()), _MAX_CHARACTERS // 2
    return name if len(name) <= _MAX_CHARACTERS else f"{name[:half]}…{name[1 - half :]}"


def channel_texts(names: Names, n_channels: int) -> list[str]:
    return list(map(shorten, names.channels or map(str, range(n_channels))))


def as_label(text: str) -> str:
    """Return an artist's label. A legend would leave out one that begins with an underscore."""
    return f" {text}" if text.startswith("_") else text


def show_as_text(legend: Legend) -> None:
    """Undo `as_label`, and let no dollar signs make a formula."""
    for text in legend.get_texts():
        text.set_parse_math(False)
        if text.get_text().startswith(" _"):
            text.set_text(text.get_text()[1:])


def name_both(a: Any, b: Any, n_channels: int) -> tuple[str, str, Names]:
    """Return what to call two series, and the names of the one that names the channels."""
    first, second = names_of_one(a, n_channels), names_of_one(b, n_channels)
    one, other = shorten(first.case(0, "a")), shorten(second.case(0, "b"))
    if one == other:  # Such as one column of two frames.
        one, other = f"{one} (a)", f"{other} (b)"
    return one, other, first if first.channels else second


def label_table(left: Axes, foot: Axes, of_rows: str, of_columns: str) -> None:
    """Name the two series along a table, on the Axes at its left side and at its foot."""
    left.set_ylabel(f"time step of {of_rows}", parse_math=False)
    foot.set_xlabel(f"time step of {of_columns}", parse_math=False)
