"""The 1-NN results that Herrmann and Webb published with their 2021 papers, with no window."""

import pytest

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.measures import ADTW, MSM, TWE, WDTW

# Each set's test count; then ADTW's, WDTW's, MSM's and squared TWE's parameters, each followed by
# the test series that it gets right.
PUBLISHED = {
    "Adiac": (391, (0.0208196445, 249), (0.89, 237), (0.28, 245), (0.00001, 0.044444444, 248)),
    "ArrowHead": (175, (9.1189788788, 141), (0.97, 143), (0.856, 140), (1, 0.055555556, 139)),
    "Beef": (30, (95.1710195361, 20), (0.47, 21), (0.0325, 14), (0.00001, 0.022222222, 18)),
    "BeetleFly": (20, (0.0226743322, 15), (0.02, 14), (0.01, 12), (0.00001, 0.088888889, 15)),
    "CBF": (900, (0.0209490983, 899), (0, 897), (0.04375, 873), (0.00001, 0.1, 893)),
    "Coffee": (28, (0.4030622714, 28), (0.25, 28), (0.01, 25), (0.00001, 0, 28)),
    "DistalPhalanxOutlineAgeGroup": (
        139,
        (0.0392336235, 99),
        (0.73, 97),
        (0.208, 103),
        (0.00001, 0.088888889, 99),
    ),
    "DistalPhalanxOutlineCorrect": (
        276,
        (0.0299768742, 204),
        (0.76, 198),
        (0.136, 203),
        (0.00001, 0.066666667, 204),
    ),
    "DistalPhalanxTW": (139, (0.2958914609, 90), (0.99, 84), (1, 89), (0.01, 0.044444444, 88)),
    "ECG200": (100, (0.2518677216, 84), (0.73, 88), (1.36, 91), (0.1, 0, 89)),
    "ECGFiveDays": (861, (2.9810732512, 794), (0.44, 685), (1.72, 767), (1, 0, 712)),
}
MEASURES = [ADTW, WDTW, MSM, lambda *parameters: TWE(*parameters, cost="squared")]


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_counts(archive, name):
    X_train, y_train, X_test, y_test = archive.load(name)
    n_test, *results = PUBLISHED[name]
    assert len(y_test) == n_test
    for build, (*parameters, n_right) in zip(MEASURES, results, strict=True):
        model = KNeighborsDTWClassifier(metric=build(*parameters)).fit(X_train, y_train)
        assert (model.predict(X_test) == y_test).sum() == n_right, model.metric_
