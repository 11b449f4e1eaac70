"""A saved model gives the same answers anywhere, or is refused clearly."""

import copy
import io
import pickle
from pathlib import Path

import joblib
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_equal
from sklearn.base import clone

from lbenhanced_sklearn import KNeighborsDTWClassifier, _core, measures, preprocessing
from lbenhanced_sklearn._utils import _pickling
from lbenhanced_sklearn.datasets import make_cbf
from tests.estimators import CENTRE_ESTIMATORS, ESTIMATORS, answers, scores, walks
from tests.pickles.save import (
    FIXTURES,
    fit_models,
    fit_on_dask,
    fit_ridge,
    load,
    make_alignment,
    make_every_unfitted,
    make_ridge,
    make_unfitted,
)
from tests.public_api import public_modules


def assert_same_model(loaded, model, queries):
    assert type(loaded) is type(model)
    assert loaded.get_params() == model.get_params()
    fitted = [name for name in dir(model) if name.endswith("_") and not name.startswith("_")]
    assert "n_features_in_" in fitted
    for name in fitted:
        assert_equal(getattr(loaded, name), getattr(model, name), err_msg=name)
    if hasattr(model, "metric_"):
        assert answers(loaded, queries) == answers(model, queries)
        assert loaded._names.to_plain() == model._names.to_plain()
    else:
        assert_equal(loaded.transform(queries), model.transform(queries))


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_pickle_and_copy(protocol):
    for model, queries in fit_models():
        assert_same_model(pickle.loads(pickle.dumps(model, protocol)), model, queries)
        assert_same_model(copy.deepcopy(model), model, queries)


@pytest.mark.parametrize(("compress", "mmap_mode"), [(0, None), (3, None), (0, "r"), (0, "c")])
def test_joblib(tmp_path, compress, mmap_mode):
    for position, (model, queries) in enumerate(fit_models()):
        joblib.dump(model, tmp_path / str(position), compress)
        loaded = joblib.load(tmp_path / str(position), mmap_mode)
        assert_same_model(loaded, model, queries)
        assert_same_model(pickle.loads(pickle.dumps(loaded)), model, queries)


@pytest.mark.parametrize("estimator", [*ESTIMATORS, *CENTRE_ESTIMATORS])
def test_an_unfitted_estimator_stays_unfitted(estimator):
    assert vars(pickle.loads(pickle.dumps(estimator(V=3)))) == vars(estimator(V=3))


def test_the_fitted_window_is_saved_and_not_the_parameter():
    X, queries = walks(20), walks(5, seed=1)
    model = KNeighborsDTWClassifier(window=0).fit(X, np.arange(20) % 2).set_params(window=None)
    assert_same_model(pickle.loads(pickle.dumps(model)), model, queries)


@pytest.mark.parametrize("saver", _core.SUPPORTED)
def test_another_instruction_set_gives_the_same_answers(monkeypatch, saver):
    (X, y), (queries, _) = make_cbf(70, random_state=0), make_cbf(9, random_state=1)
    monkeypatch.setattr(_core, "kernels", _core.Kernels(saver))
    model = KNeighborsDTWClassifier(3, window=9, lower_bound="auto", V="auto").fit(X, y)
    saved = pickle.dumps(model)
    for loader in _core.SUPPORTED:
        monkeypatch.setattr(_core, "kernels", _core.Kernels(loader))
        assert_same_model(pickle.loads(saved), model, queries)


def test_a_pickle_holds_the_estimator_its_measures_and_plain_arrays_only():
    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            if not module.startswith("numpy"):
                names.append(name)
            return super().find_class(module, name)

    for model, _ in [*fit_models(), *fit_ridge()]:
        names = []
        Recorder(io.BytesIO(pickle.dumps(model))).load()
        assert [name for name in names if name not in measures.__all__] == [type(model).__name__]
    X, y = make_cbf(100, random_state=0)
    assert len(pickle.dumps(KNeighborsDTWClassifier().fit(X, y))) < 1.05 * X.nbytes


def test_a_newer_format_is_refused(monkeypatch):
    for model, _ in [*fit_models(), *fit_ridge()]:
        with monkeypatch.context() as later_release:
            later_release.setattr(_pickling, "PICKLE_FORMAT", 99)
            newer = pickle.dumps(model)
        with pytest.raises(ValueError, match=r"saved in format 99.*Upgrade lbenhanced-sklearn"):
            pickle.loads(newer)


@pytest.mark.parametrize("name", FIXTURES)
def test_stored_pickles_still_open(name):
    for loaded, (model, queries) in zip(load(name), FIXTURES[name](), strict=True):
        assert_same_model(loaded, model, queries)
        assert_same_model(pickle.loads(pickle.dumps(loaded)), model, queries)
        assert repr(loaded) == repr(clone(loaded)) == repr(model)


@pytest.mark.parametrize("mmap_mode", [None, "r"])
def test_a_ridge_model_survives_joblib(tmp_path, mmap_mode):
    for position, (model, queries) in enumerate(fit_ridge()):
        joblib.dump(model, tmp_path / str(position))
        loaded = joblib.load(tmp_path / str(position), mmap_mode)
        assert_allclose(scores(loaded, queries), scores(model, queries), atol=1e-12)
        assert_equal(loaded.components_, model.components_)
        assert not hasattr(model, "members_") or loaded.members_.equals(model.members_)


@pytest.mark.parametrize("version", [2, 3])
def test_stored_ridge_models_give_the_scores_that_they_gave(version):
    """A refit would not do, since a later release may choose other members."""
    expected = [
        [0.2424983365, 0.1044269188, 0.0157706154],
        [-0.0642598095, -0.106662926, -0.8290772646],
        [1.6507207539, 1.9532996068],
    ]
    stored = zip(load(f"format_{version}_ridge.pkl"), fit_ridge(), expected, strict=True)
    for loaded, (model, queries), first_row in stored:
        assert repr(loaded) == repr(model)
        assert_allclose(scores(loaded, queries)[0], first_row, atol=1e-9)


def test_a_model_from_before_the_measures_has_squared_dtw():
    searches = [model for model in load("format_1.pkl") if hasattr(model, "kneighbors")]
    assert [(own.metric, own.metric_) for own in searches] == [("dtw", measures.DTW())] * 5


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("format_1_unfitted.pkl", [estimator(V=3) for estimator in ESTIMATORS[:5]]),
        ("format_2_unfitted.pkl", make_unfitted()),
        ("format_2_ridge_unfitted.pkl", make_ridge()),
        ("format_3_unfitted.pkl", make_every_unfitted()),
    ],
)
def test_stored_unfitted_estimators_and_measures_still_open(name, expected):
    for loaded, model in zip(load(name), expected, strict=True):
        assert (type(loaded), vars(loaded)) == (type(model), vars(model))


@pytest.mark.usefixtures("client_in_process")
@pytest.mark.parametrize("version", [2, 3])
def test_the_stored_dask_classifier_still_opens(version):
    assert_same_model(*load(f"format_{version}_dask.pkl"), *fit_on_dask())


class StateReader(pickle.Unpickler):
    """Gives our objects as they were written: a class's name, and a state that is not migrated."""

    def find_class(self, module, name):
        if module.startswith("lbenhanced_sklearn"):
            return type(name, (), {})
        return super().find_class(module, name)


def test_every_public_class_is_stored_in_the_present_format_both_fitted_and_not():
    stored = {
        (type(model).__name__, "fitted" if hasattr(model, "n_features_in_") else "unfitted")
        for path in Path(__file__).with_name("pickles").glob("*.pkl")
        for model in StateReader(io.BytesIO(path.read_bytes())).load()
        if getattr(model, "_format", None) == _pickling.PICKLE_FORMAT
    }
    public = (getattr(module, name) for module in public_modules() for name in module.__all__)
    classes = {kind for kind in public if isinstance(kind, type) and hasattr(kind, "get_params")}
    assert stored == {
        *((kind.__name__, "unfitted") for kind in classes),
        *((kind.__name__, "fitted") for kind in classes if hasattr(kind, "fit")),
    }


def test_a_stored_alignment_and_an_unfitted_step_normalizer_still_open():
    (loaded,), made = load("format_2_alignment.pkl"), make_alignment()
    assert_equal(vars(loaded), vars(made))
    assert_equal(loaded.warp(np.arange(6)), made.warp(np.arange(6)))
    (normalizer,) = load("format_2_steps_unfitted.pkl")
    assert normalizer.fit_transform([[[3, 1], [4, 0]]]).ravel().tolist() == [0.6, 1, 0.8, 0]


@pytest.mark.parametrize("name", preprocessing.__all__)
def test_a_transformer_is_saved_under_its_public_path(name):
    saved = pickle.dumps(getattr(preprocessing, name)().fit(walks(3)), protocol=2)
    assert f"lbenhanced_sklearn.preprocessing\n{name}\n".encode() in saved


@pytest.mark.parametrize("estimator", CENTRE_ESTIMATORS)
def test_centres_are_saved_under_a_public_path_and_without_the_training_series(estimator):
    X, y = make_cbf(200, random_state=0)
    saved = pickle.dumps(estimator(2, window=0, max_iter=1).fit(X, y), protocol=2)
    assert f"lbenhanced_sklearn.cluster\n{estimator.__name__}\n".encode() in saved
    assert len(saved) < 0.1 * X.nbytes
