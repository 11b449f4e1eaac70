"""
Regression: a dose from its response curve
==========================================

A sensor answers a dose with a pulse, whose second peak grows with the dose. The pulse starts at
an unknown moment and runs at an unknown speed, so curves of one dose do not line up in time.
"""

import matplotlib.pyplot as plt
import numpy as np
from sklearn.model_selection import train_test_split

from lbenhanced_sklearn import KNeighborsDTWRegressor

rng = np.random.default_rng(0)
n_curves = 400
dose = rng.uniform(0, 10, n_curves)
onset, speed = rng.uniform(10, 50, (n_curves, 1)), rng.uniform(0.7, 1.4, (n_curves, 1))
clock = (np.arange(150) - onset) * speed
X = np.exp(-(((clock - 10) / 5) ** 2)) + 0.08 * dose[:, None] * np.exp(-(((clock - 40) / 7) ** 2))
X += rng.normal(scale=0.03, size=X.shape)
X_train, X_test, y_train, y_test = train_test_split(X, dose, random_state=0)

# %%
# ``window=0`` is the Euclidean distance, which mostly compares the timing.
figure, axes = plt.subplots(1, 2, figsize=(8, 4), sharey=True, layout="constrained")
for ax, window in zip(axes, [0, 0.3], strict=True):
    model = KNeighborsDTWRegressor(n_neighbors=5, window=window, weights="distance")
    model.fit(X_train, y_train)
    ax.plot(y_test, model.predict(X_test), ".", [0, 10], [0, 10], "k--")
    ax.set(xlabel="true dose", ylabel="predicted dose")
    ax.set_title(f"window={window}: R² = {model.score(X_test, y_test):.2f}")
    print(ax.get_title())

plt.show()
