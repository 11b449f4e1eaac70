import pytest

from benchmarks import __main__ as cli
from benchmarks.harness.bench import Bench
from benchmarks.jobs import accuracy
from lbenhanced_sklearn import KNeighborsDTWClassifierCV


@pytest.mark.parametrize("seed", range(3))
def test_each_column_is_the_score_of_its_classifier(own_archive, seed):
    X, y, X_test, y_test = own_archive("Toy", 12, seed)
    (row,) = accuracy.accuracy(Bench(), "Toy")
    metrics = {name.upper(): name for name in accuracy.MEASURES} | {"Pick": [*accuracy.MEASURES]}
    for column, metric in metrics.items():
        model = KNeighborsDTWClassifierCV(metric=metric).fit(X, y)
        assert row[column] == pytest.approx(100 * model.score(X_test, y_test))
    assert row["Picked"] == type(model.metric_).__name__
    assert (row["Train"], row["Test"], row["Length"]) == (12, 20, 16)


def test_a_run_resumes_after_its_last_finished_fit(own_archive, monkeypatch):
    own_archive("Gaps", 9, gap=True)
    asked = []

    def interrupted_once(metric, **options):
        asked.append(metric)
        if len(asked) == 3:
            raise KeyboardInterrupt
        return KNeighborsDTWClassifierCV(metric=metric, **options)

    monkeypatch.setattr(accuracy, "KNeighborsDTWClassifierCV", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        list(accuracy.accuracy(Bench(), "Gaps"))
    resumed, recalled = (list(accuracy.accuracy(Bench(), "Gaps")) for _ in range(2))
    assert asked == ["dtw", "adtw", "wdtw", "wdtw", "msm", "twe"]
    assert resumed == recalled


def test_sets_come_cheapest_first_up_to_the_limit(own_archive):
    for name, count in {"A": 9, "B": 12, "C": 6}.items():
        own_archive(name, count)
    assert accuracy.sets(None) == ["C", "A", "B"]
    assert accuracy.sets(None, (9 * 16) ** 2) == ["C", "A"]
    assert accuracy.sets(["B", "C"]) == ["C", "B"]


def test_totals_give_the_means_and_the_record_against_dtw():
    same = dict.fromkeys(["DTW", "WDTW", "MSM", "TWE", "Pick"], 50.0)
    means, records = accuracy.totals([same | {"ADTW": score} for score in (90.0, 70.0, 50.0, 10.0)])
    assert (means["DTW"], means["ADTW"]) == ("**50.0**", "**55.0**")
    assert (records["DTW"], records["ADTW"], records["Pick"]) == ("", "2/1/1", "0/4/0")


def test_the_command_prints_the_sets_within_the_limit(own_archive, tmp_path, capsys):
    own_archive("Small", 6)
    own_archive("Large", 60)
    command = ["accuracy", "--results", str(tmp_path), "--max-cells"]
    assert cli.main([*command, "1e4"]) == 0
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("|")]
    firsts = [line.split(" | ")[0] for line in lines[2:]]
    assert firsts == ["| Small", "| **mean**", "| **wins/ties/losses against DTW**"]
    assert cli.main([*command, "10"]) == 2
    assert "leaves no set. The smallest has 9216" in capsys.readouterr().err
