"""Problems under a measure, whose parameters are of any size beside the data's."""

import numpy as np
from hypothesis import strategies as st

from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from tests.strategies import problems

VARIANTS = [
    "dtw absolute",
    "adtw squared",
    "adtw absolute",
    "wdtw squared",
    "wdtw absolute",
    "msm absolute",
    "twe squared",
    "twe absolute",
]


def build(variant, *, penalty, stiffness, steepness):
    name, cost = variant.split()
    return {
        "dtw": DTW(cost=cost),
        "adtw": ADTW(penalty, cost=cost),
        "wdtw": WDTW(steepness, cost=cost),
        "msm": MSM(penalty),
        "twe": TWE(stiffness, penalty, cost=cost),
    }[name]


def draw_measure(variant, rng, series):
    typical = series[rng.integers(len(series))]
    size = float(np.median(np.abs(typical - np.median(typical)))) or 1.0
    unit = size * size if variant.endswith("squared") else size

    def amount(least, most):
        unusual = [0.0, 1e145, 5e-324, 1.0, 0.1, unit * 10.0 ** rng.uniform(-25, 25)]
        usual = unit * 10.0 ** rng.uniform(least, most)
        return min(float(rng.choice(unusual)) if rng.random() < 0.25 else usual, 1e145)

    steepest = 1199 / max(np.shape(own)[-1] for own in series)
    steepness = rng.choice(
        [0, 0.01, 0.05, rng.random(), rng.random(), rng.random() * steepest, 1e9]
    )
    return build(
        variant,
        penalty=amount(-3, 1.5),
        stiffness=amount(-5, 0),
        steepness=min(float(steepness), steepest),
    )


@st.composite
def measured_problems(draw, variant, **limits):
    problem = draw(problems(**limits))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return problem._replace(metric=draw_measure(variant, rng, problem.train + problem.queries))
