"""Aligning two signals, and carrying values or positions from one to the other."""

# Names outside `__all__` are for the packages above.
from ._align import align, align_costs
from ._costs import check_own_cost, ready_for
from ._result import Alignment, check_length
from ._rules import read_stretch

__all__ = ["Alignment", "align", "align_costs"]

# A pickle names a class by its module. Naming this one leaves the private modules free to move.
Alignment.__module__ = __name__
