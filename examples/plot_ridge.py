"""
More accuracy from the same distances
=====================================

Three kinds of gesture are recorded on two channels, at varying speeds and so at varying lengths,
in heavy noise. The nearest neighbour trusts one noisy series. A ridge model weighs the distances
to all of them.
"""

import matplotlib.pyplot as plt
import numpy as np

from lbenhanced_sklearn import KNeighborsDTWClassifierCV, RidgeDTWClassifier

rng = np.random.default_rng(0)


def record(count):
    """Return strokes that turn 1, 1.25 or 1.5 times round a circle, and which each is."""
    kinds, strokes = np.arange(count) % 3, []
    for kind in kinds:
        progress = np.linspace(0, 1, rng.integers(50, 90)) ** rng.uniform(0.6, 1.6)
        angle = 2 * np.pi * (1 + kind / 4) * progress + rng.normal(scale=0.4)
        strokes.append(rng.normal([np.cos(angle), np.sin(angle)], 0.8))
    return strokes, kinds


(X, y), (X_test, y_test) = record(240), record(600)
models = {"ridge": RidgeDTWClassifier(), "1-NN, learned window": KNeighborsDTWClassifierCV()}
sizes = [15, 30, 60, 120, 240]

figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
for kind in range(3):
    left.plot(X[kind][0] - 6 * kind, color="0.3")
left.set(title="One channel of each kind", xlabel="time step", yticks=[])
for name, model in models.items():
    accuracies = [model.fit(X[:size], y[:size]).score(X_test, y_test) for size in sizes]
    right.semilogx(sizes, accuracies, "o-", label=name)
right.set(title="Test accuracy", xlabel="training series")
right.set_xticks(sizes, sizes)
right.minorticks_off()
right.legend()

# %%
# Each member's weight tells how well its distance predicted the series that were left out.
print(models["ridge"].members_.round(3).to_string())

plt.show()
