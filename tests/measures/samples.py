"""One of each measure under each of its costs, with parameters that matter on random walks."""

import pytest

from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW

WITH_EVERY_BOUND = [DTW(), ADTW(0.7), WDTW(0.3)]
WITH_FEW_BOUNDS = [
    DTW(cost="absolute"),
    ADTW(0.4, cost="absolute"),
    WDTW(0.2, cost="absolute"),
    MSM(0.3),
    TWE(0.05, 0.5),
    TWE(0.1, 0.25, cost="squared"),
]
SAMPLES = [*WITH_EVERY_BOUND, *WITH_FEW_BOUNDS]

every_measure = pytest.mark.parametrize("measure", SAMPLES, ids=repr)
# Under some of them a mean is often no better than the first centre.
may_keep_no_step = pytest.mark.filterwarnings("ignore:.*no averaging step was kept")
