"""Every form of data, from `fit` to `score`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from sklearn.model_selection import GroupKFold, cross_val_predict
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
)
from lbenhanced_sklearn.preprocessing import GapInterpolator, SeriesScaler
from tests.estimators import ESTIMATORS, answers, walks, with_window
from tests.forms import CASES, FORMS, long

y = np.arange(12) // 4


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_answers_as_a_list_does(estimator, form):
    shape, convert = FORMS[form]
    series = walks(12, shape)
    queries = [own[:, ::-1] for own in series]
    model = with_window(estimator, 0.2).fit(convert(series), pd.Series(y, index=CASES))
    expected = with_window(estimator, 0.2).fit(series, y)
    assert answers(model, convert(queries)) == answers(expected, queries)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_goes_through_a_pipeline_and_cross_validation(form):
    shape, convert = FORMS[form]
    series = walks(12, shape)
    X, queries = convert(series), [own[:, ::-1] for own in series]
    model = make_pipeline(GapInterpolator(), SeriesScaler(), KNeighborsDTWClassifier(3, window=1))
    expected = model.fit(series, y).predict_proba(queries)
    assert_array_equal(model.fit(X, y).predict_proba(convert(queries)), expected)
    if form.startswith("long"):
        X = [rows.sort_index().to_numpy(float).T for _, rows in X.groupby("case", sort=False)]
    assert_array_equal(
        cross_val_predict(model, X, y, cv=2), cross_val_predict(model, series, y, cv=2)
    )


@pytest.fixture(scope="module")
def frame():
    return long(walks(12, "unequal channels"))


@pytest.mark.parametrize("names", [str, int])
@pytest.mark.parametrize(
    "model",
    [
        KNeighborsDTWClassifier(),
        KNeighborsDTWRegressor(),
        KNeighborsDTWClassifierCV(windows=[1]),
        make_pipeline(SeriesScaler(), KNeighborsDTWClassifier()),
    ],
)
def test_targets_in_another_order_than_the_long_frame_are_refused(frame, model, names):
    X = frame.rename(index=names, level="case")
    by_case = pd.Series(y, index=map(names, CASES)).sort_index()
    with pytest.raises(ValueError, match=r"another order.*y\.loc\[X\.index\.unique\(0\)\]"):
        model.fit(X, by_case)
    in_order = by_case.loc[X.index.unique(0)]
    assert_array_equal(model.fit(X, in_order).predict(X), y)
    assert model.score(X, in_order) == 1
    with pytest.raises(ValueError, match="index of y holds the cases of X in another order"):
        model.score(X, by_case.to_frame())
    with pytest.raises(ValueError, match="index of sample_weight holds"):
        model.score(X, y, sample_weight=by_case)


def test_groups_and_a_later_steps_targets_are_checked_too(frame):
    by_case = pd.Series(y, index=CASES).sort_index()
    with pytest.raises(ValueError, match="index of groups holds"):
        KNeighborsDTWClassifierCV(cv=GroupKFold(2)).fit(frame, y, by_case)
    with pytest.raises(ValueError, match="index of y holds"):
        KNeighborsDTWTransformer().fit_transform(frame, by_case)


def test_targets_with_an_unrelated_index_are_matched_by_position(frame):
    X = frame.rename(index="case {}".format, level="case")
    assert_array_equal(KNeighborsDTWClassifier().fit(X, pd.Series(y)).predict(X), y)


def test_a_label_for_each_row_of_a_long_frame_gets_the_way_out(frame):
    by_row = pd.Series(y, index=CASES).reindex(frame.index, level="case")
    with pytest.raises(ValueError, match=r"y\.groupby\(level=0, sort=False\)\.first\(\)"):
        KNeighborsDTWClassifier().fit(frame, by_row)
    by_case = by_row.groupby(level=0, sort=False).first()
    assert_array_equal(KNeighborsDTWClassifier().fit(frame, by_case).predict(frame), y)


def test_splitting_the_rows_of_a_long_frame_is_an_error(frame):
    with pytest.raises(ValueError, match="inconsistent numbers of samples"):
        cross_val_predict(KNeighborsDTWClassifier(), frame, y, cv=2)


TEXT = ["a", "long_name", "01", "a"]


@pytest.mark.parametrize("estimator", [KNeighborsDTWClassifier, KNeighborsDTWClassifierCV])
@pytest.mark.parametrize(
    "labels",
    [
        TEXT,
        np.array(TEXT, dtype=object),
        pd.Series(TEXT, dtype="string"),
        pd.Series(TEXT, dtype="string[pyarrow]"),
        pd.Series(TEXT, dtype=pd.CategoricalDtype(["unused", "long_name", "a", "01"])),
        pd.Categorical([3, -1, 3, 8]),
        pd.Index(TEXT),
        [True, False, False, True],
        pd.Series([True, False, False, True], dtype="boolean"),
        pd.Series([2**60 + 1, 2**60, 0, 0], dtype="Int64"),
        pd.Series([5, 1, 2, 5], dtype="int32[pyarrow]"),
        pd.Series([5, 1, 2, 5], dtype=object),
        np.array([255, 0, 1, 0], dtype=np.uint8),
        [2.0, -1.0, 2.0, 0.0],
        pd.DataFrame({"first": TEXT, "second": TEXT[::-1]}),
    ],
)
def test_labels_come_back_as_given(estimator, labels):
    X = np.arange(4.0)[:, None]
    given = np.asarray(labels, dtype=object).tolist()
    for k in (1, 2):
        model = estimator(k, weights="distance").fit(X, labels)
        assert repr(model.predict(X).tolist()) == repr(given)
