"""
Learning the window
===================

``KNeighborsDTWClassifierCV`` scores every window from 0% to 100% of the length by leave-one-out,
keeps the smallest of the best, and is then a fitted classifier.
"""

import matplotlib.pyplot as plt
import pandas as pd

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.plot import plot_window_search

X_train, y_train = make_cbf(45, random_state=0)
X_test, y_test = make_cbf(900, random_state=1)

model = KNeighborsDTWClassifierCV().fit(X_train, y_train)
print(f"Radius {model.window_}, with a leave-one-out accuracy of {model.best_score_:.3f}\n")

results = pd.DataFrame(model.cv_results_)
print(results.loc[:50:5, ["param_window", "mean_test_score"]].to_string(index=False))

# %%
# The best of many scores is optimistic, so measure the accuracy on other series.

euclidean = KNeighborsDTWClassifier(window=0).fit(X_train, y_train)
print(f"Test accuracy without warping: {euclidean.score(X_test, y_test):.3f}")
print(f"Test accuracy at the learned window: {model.score(X_test, y_test):.3f}")

plot_window_search(model)
plt.show()
