"""
Searching over V
================

``V`` never changes a prediction, so accuracy cannot choose it. One grid with two metrics finds the
most accurate window, and the ``V`` that searches it with the least work.
"""

import pandas as pd
from sklearn.model_selection import GridSearchCV

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.model_selection import neg_search_cost, refit_fastest

X_train, y_train = make_cbf(150, random_state=0)
X_test, y_test = make_cbf(300, random_state=1)

search = GridSearchCV(
    KNeighborsDTWClassifier(),
    {"window": [0, 0.1, 0.3], "V": [1, 2, 5, 10, 20, 50]},
    scoring={"score": "accuracy", "cost": neg_search_cost},
    refit=refit_fastest,
    cv=3,
).fit(X_train, y_train)

results = pd.DataFrame(search.cv_results_).set_index(["param_window", "param_V"])
print("Accuracy", results["mean_test_score"].unstack().round(3), sep="\n", end="\n\n")
print("Counted work", -results["mean_test_cost"].unstack().round(), sep="\n", end="\n\n")
print(f"Chosen: {search.best_params_}, test accuracy {search.score(X_test, y_test):.3f}")

# %%
# Without a grid, ``"auto"`` chooses from the work of a small sample of searches.

model = KNeighborsDTWClassifier(window=search.best_params_["window"], lower_bound="auto", V="auto")
model.fit(X_train, y_train)
print(f"Automatic: lower_bound={model.lower_bound_!r}, V={model.V_}")
