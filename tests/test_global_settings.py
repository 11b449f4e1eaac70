"""scikit-learn's global settings, and `set_output`, change no series and no answer."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal
from sklearn import config_context
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from lbenhanced_sklearn import KNeighborsDTWRegressor, KNeighborsDTWTransformer
from lbenhanced_sklearn._series import as_collection
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.estimators import ESTIMATORS, answers, walks
from tests.preprocessing.samples import TRANSFORMERS, every, pad, to_long

FRAMES = {"pandas": pd.DataFrame, "polars": pl.DataFrame}
libraries = pytest.mark.parametrize("library", FRAMES)

# Each makes its form from a list of series with two channels.
FORMS = {
    "2-D array": lambda cases: pad(cases)[:, 0],
    "3-D array": pad,
    "3-D array of one channel": lambda cases: pad(cases)[:, :1],
    "list with channels": list,
    "list": lambda cases: [series[0] for series in cases],
    "list of lists": lambda cases: [series[0].tolist() for series in cases],
    "wide": lambda cases: pd.DataFrame(pad(cases)[:, 0]).add_prefix("t"),
    "long": to_long,
    "long Series": lambda cases: to_long(cases)["x"],
    "nested": lambda cases: pd.DataFrame([[*map(pd.Series, series)] for series in cases]),
    "nested Series": lambda cases: pd.Series([series[0] for series in cases]),
    "nested Series with channels": pd.Series,
}


@every
@libraries
@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_asking_for_frames_changes_no_series(transformer, library, form):
    cases = sorted(walks(9, "unequal channels"), key=np.size)
    X, y = form(cases[2:7]), np.arange(5)
    default = make_pipeline(transformer(), KNeighborsDTWRegressor(2, weights="distance")).fit(X, y)
    for queries in (form(cases[:2]), form(cases[7:])):
        series, predictions = as_collection(default[0].transform(queries)), default.predict(queries)
        with config_context(transform_output=library):
            model = clone(default).fit(X, y)
            assert_array_equal(model.predict(queries), predictions)
            result = model[0].transform(queries)
        assert_array_equal(as_collection(result).padded(), series.padded())


@every
@libraries
def test_tables_become_frames_and_other_forms_stay(transformer, library):
    asked = transformer().set_output(transform=library)
    for X in (np.eye(4), [[1, 2, 3], [4, 5]]):
        assert isinstance(asked.fit_transform(X), FRAMES[library])
    X = np.arange(108.0).reshape(6, 2, 9)
    assert_array_equal(asked.fit_transform(X), transformer().fit_transform(X), strict=True)


@libraries
def test_the_sparse_graph_names_the_way_out(library):
    X, graph = walks(8), KNeighborsDTWTransformer()
    with config_context(transform_output=library):
        with pytest.raises(ValueError, match=r'DTWTransformer is sparse.*\(transform="default"\)'):
            graph.fit_transform(X)
        assert graph.set_output(transform="default").fit_transform(X).nnz == 8 * 6
    with pytest.raises(ValueError, match=f"{library.capitalize()} output does not support sparse"):
        graph.set_output(transform=library).transform(X)


@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
def test_the_graph_is_refused_as_scikit_learn_expects():
    estimator_checks.check_set_output_transform_pandas("", KNeighborsDTWTransformer())


def test_a_subclass_that_transforms_gets_its_frame():
    class Negated(SeriesScaler):
        def transform(self, X):
            return -super().transform(X)

    result = Negated().set_output(transform="pandas").fit_transform([[1, 3]])
    assert result.to_dict("list") == {"x0": [1], "x1": [-1]}


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_other_settings_change_no_answer_and_skip_no_check(estimator):
    def run():
        steps = [transformer() for transformer in TRANSFORMERS]
        model = make_pipeline(*steps, estimator()).fit(X, np.arange(8) % 2)
        return answers(model[-1], model[:-1].transform(X[:3]))

    X = walks(8, "unequal channels")
    expected = run()
    with config_context(
        assume_finite=True,
        skip_parameter_validation=True,
        enable_metadata_routing=True,
        working_memory=0,
    ):
        assert run() == expected
        with pytest.raises(ValueError, match="contains NaN"):
            estimator().fit([[np.nan, 1], [1, 2]], [0, 1])
        with pytest.raises(ValueError, match="n_neighbors must be"):
            estimator(n_neighbors=0).fit(X, np.arange(8) % 2)
