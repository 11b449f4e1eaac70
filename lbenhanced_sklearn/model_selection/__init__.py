"""Learning the window and the measure, and choosing `V` and the bound by cost."""

from ._classifier_cv import KNeighborsDTWClassifierCV
from ._cost import neg_search_cost, refit_fastest
from ._cost import unnest as unnest

__all__ = ["KNeighborsDTWClassifierCV", "neg_search_cost", "refit_fastest"]
