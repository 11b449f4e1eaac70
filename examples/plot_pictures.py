"""
The five plots
==============

See how DTW matches two series, why a lower bound is one, and what a fitted model is doing.
These need the ``plot`` extra.
"""

import matplotlib.pyplot as plt
import numpy as np

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV, plot
from lbenhanced_sklearn.datasets import make_cbf

time = np.linspace(0, 1, 40)
a = np.sin(9 * time) + 0.8 * time
b = 0.7 * np.sin(9 * time**1.3 + 0.6)

# %%
# DTW joins each point to one or more of the other series, within the window.
plot.plot_alignment(a, b, window=4)

# %%
# Wherever ``a`` leaves the envelope of ``b``, no path can avoid paying for the excess.
plot.plot_envelope(a, b, window=4)

# %%
# Near the two ends a path has little room. LB_Enhanced replaces the envelope there with the
# cheapest cell of each band.
plot.plot_bands(a, b, window=4, V=5)

# %%
# The training series behind a prediction.
X, y = make_cbf(61, random_state=0)
shapes = np.array(["cylinder", "bell", "funnel"])[y]
model = KNeighborsDTWClassifier(n_neighbors=3, window=0.1).fit(X[1:], shapes[1:])
plot.plot_neighbors(model, X[0])

# %%
# Leave-one-out accuracy at every window.
search = KNeighborsDTWClassifierCV(n_neighbors=[1, 5]).fit(X, shapes)
plot.plot_window_search(search)

plt.show()
