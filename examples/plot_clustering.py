"""
Clustering: how many kinds of heartbeat?
========================================

These made-up beats come in a few shapes, each played early or late, and faster or slower. k-means
under DTW groups them by shape, and the silhouette says how many groups there are.
"""

import matplotlib.pyplot as plt
import numpy as np
from sklearn.metrics import adjusted_rand_score

from lbenhanced_sklearn import KMeansDTW
from lbenhanced_sklearn.cluster import silhouette_score
from lbenhanced_sklearn.plot import plot_clusters

rng = np.random.default_rng(0)
# Each shape as its waves: (time, width, height).
shapes = [
    [(0.25, 0.04, 0.4), (0.45, 0.025, 2.0), (0.7, 0.06, 0.7)],
    [(0.25, 0.04, 0.4), (0.45, 0.025, 2.0), (0.7, 0.06, -0.8)],
    [(0.45, 0.04, -1.1), (0.7, 0.06, 0.9)],
    [(0.38, 0.025, 1.7), (0.55, 0.025, 1.7)],
]


def beat(waves):
    time = np.linspace(0, 1, 100) ** rng.uniform(0.85, 1.15) + rng.uniform(-0.05, 0.05)
    curve = sum(height * np.exp(-(((time - at) / width) ** 2)) for at, width, height in waves)
    return curve + rng.normal(scale=0.05, size=len(time))


truth = rng.integers(len(shapes), size=200)
X = np.array([beat(shapes[own]) for own in truth])

# %%
# The inertia tends to fall as clusters are added, so it cannot choose their number. The silhouette
# can. Give it the window that the clusters were found with.
window = 0.2
models = {k: KMeansDTW(k, window=window, n_init=3, random_state=0).fit(X) for k in range(2, 9)}
scores = {k: silhouette_score(X, model.labels_, window=window) for k, model in models.items()}
best = models[max(scores, key=scores.get)]
print(f"{best.n_clusters} clusters, with a silhouette of {scores[best.n_clusters]:.2f}")
print(f"Adjusted Rand index: {adjusted_rand_score(truth, best.labels_):.2f}")

figure, ax = plt.subplots(figsize=(5, 3), layout="constrained")
ax.plot(list(scores), list(scores.values()), marker="o")
ax.set(xlabel="number of clusters", ylabel="silhouette")

# %%
# A centre is averaged along warping paths, so its peaks keep the height that a mean of each time
# step would flatten.
plot_clusters(best, X)

plt.show()
