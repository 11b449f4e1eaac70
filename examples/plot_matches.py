"""
Find a pattern in a recording
=============================

A meter records a household's power every minute for three days, with an outage of three hours.
Given one cycle of a washing machine, ``find_matches`` finds the four in the recording, although
their loads and their pace differ. A pandas index turns each match into a pair of times.
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from lbenhanced_sklearn.plot import plot_matches
from lbenhanced_sklearn.subsequence import find_matches

rng = np.random.default_rng(0)


def wash_cycle():
    """Heat, wash, heat again, rest and spin: the kilowatts of each phase, for varying minutes."""
    minutes = np.array([5, 18, 30, 10, 17, 10]) + rng.integers(-3, 4, size=6)
    return np.repeat([0.0, 2.0, 0.3, 1.8, 0.1, 0.8], minutes) * rng.uniform(0.7, 1.2)


times = pd.date_range("2025-03-03", periods=3 * 24 * 60, freq="min", name="time")
kilowatts = 0.4 - 0.2 * np.cos(2 * np.pi * np.arange(len(times)) / (24 * 60))
kilowatts += rng.normal(0, 0.04, len(times))
for start in (500, 1150, 2600, 3700):
    cycle = wash_cycle()
    kilowatts[start : start + len(cycle)] += cycle
for start in (750, 2200, 3350, 4000):  # An oven, which should not match.
    kilowatts[start : start + rng.integers(20, 60)] += 2.0
power = pd.Series(kilowatts, times)
power.loc["2025-03-04 03:00":"2025-03-04 06:00"] = np.nan

query = wash_cycle()
matches = find_matches(query, power, max_distance=4.0)
print(matches)

ax = plot_matches(query, power, matches)
ax.set_ylabel("kW")
plt.show()
