"""
Anomalies: faulty machine cycles
================================

A press repeats one cycle, a little faster or slower each time, so its recordings differ in length.
A cycle's anomaly score is its mean distance to the nearest healthy cycles. No faulty cycle is
needed for training.
"""

import matplotlib.pyplot as plt
import numpy as np
from sklearn.metrics import roc_auc_score

from lbenhanced_sklearn import NearestNeighborsDTW
from lbenhanced_sklearn.plot import plot_neighbors

rng = np.random.default_rng(0)


def cycle(faulty):
    """Pressure rises, holds and falls. In a faulty cycle it sags during the hold."""
    ends = np.cumsum([0, *rng.integers((8, 15, 45, 10, 8), (16, 25, 65, 20, 16))])
    time = np.arange(ends[-1])
    pressure = np.interp(time, ends, [0, 0, 1, 1, 0, 0])
    if faulty:
        sag = rng.uniform(ends[2] + 10, ends[3] - 10)
        pressure -= rng.uniform(0.1, 0.3) * np.exp(-(((time - sag) / 4) ** 2))
    return pressure + rng.normal(scale=0.02, size=len(time))


healthy = [cycle(faulty=False) for _ in range(500)]
is_faulty = rng.random(300) < 0.1
today = [cycle(faulty) for faulty in is_faulty]

# %%
# Without an argument, ``kneighbors`` scores each healthy cycle against the others. That sets a
# threshold with about 1% of false alarms.
model = NearestNeighborsDTW(n_neighbors=3, window=0.1).fit(healthy)
threshold = np.quantile(model.kneighbors()[0].mean(axis=1), 0.99)
scores = model.kneighbors(today)[0].mean(axis=1)
alarm = scores > threshold
print(f"Found {np.sum(alarm & is_faulty)} of {is_faulty.sum()} faults")
print(f"False alarms: {np.sum(alarm & ~is_faulty)}")
print(f"ROC AUC: {roc_auc_score(is_faulty, scores):.3f}")

# %%
figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
for name, chosen in [("healthy", ~is_faulty), ("faulty", is_faulty)]:
    left.plot(np.flatnonzero(chosen), scores[chosen], ".", label=name)
left.axhline(threshold, color="black", linestyle="--", label="threshold")
left.set(xlabel="cycle", ylabel="anomaly score")
left.legend()
plot_neighbors(model, today[scores.argmax()], ax=right).set_title("The worst cycle")

plt.show()
