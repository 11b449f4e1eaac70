import numpy as np
import pytest

from benchmarks import accuracy_picture
from benchmarks.harness import report
from benchmarks.jobs import ridge_accuracy, ridge_speed
from benchmarks.peers import classifiers, published
from lbenhanced_sklearn import RidgeDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf


def test_the_default_classifiers_accuracy_stands_beside_the_published(own_archive, bench):
    X, y, X_test, y_test = own_archive("Coffee", 12)
    own_archive("Gaps", 9, gap=True)
    known, unknown = (next(ridge_accuracy.classifier(bench, name)) for name in ("Coffee", "Gaps"))
    assert known["Ridge"] == 100 * RidgeDTWClassifier().fit(X, y).score(X_test, y_test)
    assert (known["Held out"], known["MiniRocket"]) == ("no", 100)
    assert (unknown["Held out"], list(unknown)[2:]) == ("yes", ["Ridge", "1-NN"])


@pytest.fixture
def rows():
    others = dict.fromkeys(published.CLASSIFIERS, 70.0)
    return [
        {"Case": "Coffee", "Held out": "no", "Ridge": 90.0, "1-NN": 80.0, **others},
        {"Case": "Fish", "Held out": "yes", "Ridge": 80.0, "1-NN": 80.0, **others},
        {"Case": "Mine", "Held out": "yes", "Ridge": 40.0, "1-NN": 50.0},
    ]


def test_a_mean_covers_only_sets_that_have_every_figure(rows):
    means = [(row["Ridge"], row.get("MiniRocket")) for row in ridge_accuracy.means(rows)]
    assert means == [
        ("**70.0**", None),
        ("**90.0**", "**70.0**"),
        ("**60.0**", None),
        ("**85.0**", "**70.0**"),
        ("**80.0**", "**70.0**"),
    ]


def test_the_picture_is_drawn_from_the_table(rows, tmp_path, capsys, monkeypatch):
    drawn = []
    monkeypatch.setattr(accuracy_picture, "save", lambda figure, _: drawn.append(figure))
    report.write_csv(tmp_path / "ridge.csv", rows)
    assert accuracy_picture.main([str(tmp_path / "ridge.csv")]) == 0
    titles = [ax.get_title() for ax in drawn[0].axes[:2]]
    assert titles == ["3 sets: 70.0 against 70.0", "2 sets: 85.0 against 70.0"]
    report.write_csv(tmp_path / "ridge.csv", rows[2:])
    assert accuracy_picture.main([str(tmp_path / "ridge.csv")]) == 2
    assert "lacks the column" in capsys.readouterr().err


def test_the_plain_version_classifies():
    (X, y), (queries, truth) = (make_cbf(45, length=32, random_state=seed) for seed in (0, 1))
    assert np.mean(classifiers.run("Plain", classifiers.Split(X, y, queries)).labels == truth) > 0.8


def test_the_speed_up_is_the_ratio_of_the_times(own_archive, bench):
    own_archive("Toy", 12)
    (row,) = ridge_speed.plain(bench, "Toy")
    assert row["Speed-up"] == row["Plain s"] / row["Ridge s"]
