"""
DTW in a Pipeline
=================

The classifier replaces scikit-learn's k-NN in a Pipeline. Here each series has a level and an
amplitude of its own, which scaling removes, and a shape that comes early or late, which only DTW
allows for.
"""

import numpy as np
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.preprocessing import SeriesScaler

X, y = make_cbf(45, random_state=0)
rng = np.random.default_rng(0)
X = X * rng.uniform(0.5, 5, (len(X), 1)) + rng.normal(0, 20, (len(X), 1))

models = {
    "DTW, unscaled": KNeighborsDTWClassifier(window=0.2),
    "Euclidean, scaled": make_pipeline(SeriesScaler(), KNeighborsClassifier(n_neighbors=1)),
    "DTW, scaled": make_pipeline(SeriesScaler(), KNeighborsDTWClassifier(window=0.2)),
}
for name, model in models.items():
    print(f"{name:<18} accuracy {cross_val_score(model, X, y).mean():.3f}")
