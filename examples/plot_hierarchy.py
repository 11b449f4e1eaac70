"""
A hierarchy, and medoids, of named series
=========================================

A table has a row for each series. The dendrogram shows which are alike, under their own names.
``KMedoidsDTW`` then picks one real series to stand for each group.
"""

import matplotlib.pyplot as plt
import pandas as pd

from lbenhanced_sklearn import KMedoidsDTW
from lbenhanced_sklearn.cluster import linkage
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.plot import plot_clusters, plot_dendrogram

X, kinds = make_cbf(15, random_state=0)
names = [f"{('cylinder', 'bell', 'funnel')[kind]} {number}" for number, kind in enumerate(kinds)]
table = pd.DataFrame(X, index=names)

plot_dendrogram(linkage(table, window=0.3), table, n_clusters=3)

model = KMedoidsDTW(3, window=0.3, random_state=0).fit(table)
print("Medoids:", *table.index[model.medoid_indices_], sep="\n  ")
plot_clusters(model, table)
plt.show()
