"""The tables of the ridge models' accuracy, beside tuned neighbours and published figures."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from sklearn.model_selection import GridSearchCV, KFold

from lbenhanced_sklearn import KNeighborsDTWRegressor, RidgeDTWClassifier, RidgeDTWRegressor

from ..harness import archive
from ..harness.bench import Bench
from ..harness.cases import SEED
from ..harness.report import Row
from ..peers import published
from . import accuracy

# The only sets that a choice about the default members may rest on. The others are held out.
DEVELOPMENT = (
    *("Adiac", "ArrowHead", "Beef", "BeetleFly", "BirdChicken", "BME", "Car", "CBF", "Chinatown"),
    *("ChlorineConcentration", "Coffee", "DistalPhalanxOutlineAgeGroup", "DistalPhalanxTW"),
    *("DistalPhalanxOutlineCorrect", "ECG200", "ECG5000", "ECGFiveDays", "FaceAll", "FaceFour"),
    *("FacesUCR", "FreezerRegularTrain", "FreezerSmallTrain"),
)
CHANNELS = ["BasicMotions", "JapaneseVowels"]
_GRID = {
    "n_neighbors": [1, 3, 5, 9, 15, 25],
    "window": [0, 0.05, 0.1, 0.25, None],
    "weights": ["uniform", "distance"],
}
_N_GENERATED, _STEPS = 600, np.arange(120)


def classifier(bench: Bench, name: str) -> Iterator[Row]:
    """Test accuracy, in percent, of `RidgeDTWClassifier()` and of 1-NN under the picked measure."""
    X, y, X_test, y_test = accuracy.load_filled(name)
    (neighbour,) = accuracy.accuracy(bench, name)
    yield {
        "Case": name,
        "Held out": "no" if name in DEVELOPMENT else "yes",
        "Ridge": 100 * RidgeDTWClassifier(n_jobs=-1).fit(X, y).score(X_test, y_test),
        "1-NN": neighbour["Pick"],
        **dict(zip(published.CLASSIFIERS, published.ACCURACIES.get(name, ()), strict=False)),
    }


def means(rows: list[Row]) -> list[Row]:
    """Return a row for each group of sets, with the columns that all its sets have."""
    groups = {
        "all": rows,
        "development": [row for row in rows if row["Held out"] == "no"],
        "held out": [row for row in rows if row["Held out"] == "yes"],
        "published": [row for row in rows if row["Case"] in published.ACCURACIES],
        "published, held out": [
            row for row in rows if row["Case"] in published.ACCURACIES and row["Held out"] == "yes"
        ],
    }
    return [
        {"Case": f"**mean of {len(members)}: {label}**"}
        | {
            column: f"**{statistics.fmean(row[column] for row in members):.1f}**"
            for column in ("Ridge", "1-NN", *published.CLASSIFIERS)
            if all(column in row for row in members)
        }
        for label, members in groups.items()
        if members
    ]


def regressor(bench: Bench, name: str) -> Iterator[Row]:
    """Root mean squared test error of `RidgeDTWRegressor()`, and of tuned neighbours.

    Five folds of the training set choose the neighbours' number, window and weights.
    """
    if name in _GENERATED:
        X, y = _GENERATED[name](np.random.default_rng(SEED))
        X, y, X_test, y_test = X[::2], y[::2], X[1::2], y[1::2]
    else:
        X, y, X_test, y_test = archive.load(name)
    folds = KFold(5, shuffle=True, random_state=SEED)
    tuned = GridSearchCV(
        KNeighborsDTWRegressor(), _GRID, scoring="neg_mean_squared_error", cv=folds
    )
    guesses = {
        "Mean": np.mean(y),
        "Neighbours": tuned.fit(X, y).predict(X_test),
        "Ridge": RidgeDTWRegressor().fit(X, y).predict(X_test),
    }
    errors = {label: np.sqrt(np.mean((own - y_test) ** 2)) for label, own in guesses.items()}
    yield {
        "Case": name,
        **{label: f"{error:.3g}" for label, error in errors.items()},
        "Ratio": float(errors["Ridge"] / errors["Neighbours"]),
    }


def _uniform(rng: np.random.Generator, low: float, high: float) -> Any:
    return rng.uniform(low, high, (_N_GENERATED, 1))


def _pulses(rng: np.random.Generator) -> tuple[Any, Any]:
    """The height of a second peak, in a pulse of unknown onset and speed."""
    height, clock = _uniform(rng, 0, 1), (_STEPS - _uniform(rng, 5, 35)) * _uniform(rng, 0.7, 1.4)
    X = np.exp(-(((clock - 10) / 5) ** 2)) + height * np.exp(-(((clock - 40) / 7) ** 2))
    return rng.normal(X, 0.05), height[:, 0]


def _waves(rng: np.random.Generator) -> tuple[Any, Any]:
    """The period of a noisy wave, of unknown phase and amplitude."""
    period = _uniform(rng, 10, 40)
    X = _uniform(rng, 0.5, 2) * np.sin(2 * np.pi * (_STEPS / period + _uniform(rng, 0, 1)))
    return rng.normal(X, 0.5), period[:, 0]


def _decays(rng: np.random.Generator) -> tuple[Any, Any]:
    """The time in which an oscillation dies away, in recordings of unequal lengths."""
    life = _uniform(rng, 10, 60)
    X = rng.normal(np.exp(-_STEPS / life) * np.cos(_STEPS * _uniform(rng, 0.3, 0.6)), 0.05)
    return np.where(_uniform(rng, 70, 120) > _STEPS, X, np.nan), life[:, 0]


def _delays(rng: np.random.Generator) -> tuple[Any, Any]:
    """The delay between a bump in one channel and its echo in another."""
    delay, onset = _uniform(rng, 0, 20), _uniform(rng, 20, 80)
    bumps = [np.exp(-(((_STEPS - centre) / 6) ** 2)) for centre in (onset, onset + delay)]
    return rng.normal(np.stack(bumps, axis=1), 0.1), delay[:, 0]


def _memories(rng: np.random.Generator) -> tuple[Any, Any]:
    """The coefficient of an autoregressive process."""
    share, X = _uniform(rng, 0, 0.95)[:, 0], rng.normal(size=(_N_GENERATED, len(_STEPS)))
    for step in _STEPS[1:]:
        X[:, step] += share * X[:, step - 1]
    return X, share


_GENERATED: dict[str, Callable[[np.random.Generator], tuple[Any, Any]]] = {
    make.__name__.strip("_"): make for make in (_pulses, _waves, _decays, _delays, _memories)
}
PROBLEMS = ["Covid3Month", "CardanoSentiment", *_GENERATED]
