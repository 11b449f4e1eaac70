"""
Five measures on one pair
=========================

The same two series, aligned by each measure. This needs the ``plot`` extra.
"""

import matplotlib.pyplot as plt
import numpy as np

from lbenhanced_sklearn import measures, plot

time = np.arange(60)


def bump(centre, height):
    return height * np.exp(-(((time - centre) / 3) ** 2))


# The first bump moves a little, and the second a long way.
a = bump(9, 2.0) + bump(28, 1.0) + 0.1 * np.sin(time / 2)
b = bump(13, 1.8) + bump(50, 1.0) + 0.1 * np.cos(time / 3)

candidates = [
    measures.DTW(),
    measures.ADTW(penalty=0.3),
    measures.WDTW(steepness=0.3),
    measures.MSM(penalty=0.1),
    measures.TWE(stiffness=0.001, penalty=0.05),
]
figure, axes = plt.subplots(len(candidates), figsize=(7, 9), sharex=True, layout="constrained")
for measure, ax in zip(candidates, axes, strict=True):
    plot.plot_alignment(a, b, metric=measure, ax=ax)
    ax.label_outer()

plt.show()
