"""
Clustering: daily load profiles with DBSCAN
===========================================

Homes, offices and bakeries each use power in their own pattern, at hours that differ from one
building to the next. DBSCAN needs only the pairs within ``eps`` of each other, so a sparse radius
graph replaces the full matrix of distances, and lower bounds skip most of the other pairs.
"""

import matplotlib.pyplot as plt
import numpy as np
from sklearn.cluster import DBSCAN
from sklearn.metrics import adjusted_rand_score

from lbenhanced_sklearn import NearestNeighborsDTW

rng = np.random.default_rng(0)
hours = np.arange(96) / 4
# Each kind of building as its peaks: (hour, width, kilowatts).
kinds = [[(7, 1, 2), (19, 2, 3)], [(11, 2, 3), (15, 2, 3)], [(5, 1.5, 4)]]


def load(peaks):
    shifted = [(hour + rng.uniform(-1.2, 1.2), width, power) for hour, width, power in peaks]
    curve = sum(power * np.exp(-(((hours - at) / width) ** 2)) for at, width, power in shifted)
    return 0.5 + curve + rng.normal(scale=0.1, size=len(hours))


kind = rng.integers(3, size=300)
regular = [load(kinds[own]) for own in kind]
irregular = [load(rng.uniform((0, 0.5, 1), (24, 3, 4), size=(3, 3))) for _ in range(8)]
X, truth = np.array(regular + irregular), np.append(kind, [-1] * len(irregular))

# %%
# Peaks may move by up to two hours, which is eight readings.
eps = 1.5
neighbours = NearestNeighborsDTW(radius=eps, window=8).fit(X)
graph = neighbours.radius_neighbors_graph(X, mode="distance", sort_results=True)
labels = DBSCAN(eps=eps, min_samples=5, metric="precomputed").fit_predict(graph)
print(f"{labels.max() + 1} clusters, and {np.sum(labels == -1)} profiles in none")
print(f"Adjusted Rand index: {adjusted_rand_score(truth, labels):.2f}")

# %%
clusters = np.unique(labels)
figure, axes = plt.subplots(1, len(clusters), figsize=(10, 3), sharey=True, layout="constrained")
for ax, cluster in zip(axes, clusters, strict=True):
    ax.plot(hours, X[labels == cluster][:20].T, linewidth=0.6)
    ax.set(title="no cluster" if cluster == -1 else f"cluster {cluster}", xlabel="hour")
axes[0].set_ylabel("kW")

plt.show()
