import pytest

from benchmarks import __main__ as cli


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--only", "Adia"], "matches no case"), (["--peers", "nowhere"], "'nowhere', which has no")],
)
def test_a_bad_option_is_explained(capsys, arguments, message):
    assert cli.main(["conversions", *arguments]) == 2
    assert message in capsys.readouterr().err


def test_against_refuses_a_table_that_it_cannot_run(capsys):
    with pytest.raises(SystemExit):
        cli.main(["kernel", "--against", "HEAD"])
    assert "cannot run 'kernel'. Choose from suite," in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["accuracy", "--max-cells", "nan"], "must be a positive number, got nan"),
        (["measures", "--max-cells", "1e9"], "is for accuracy and ridge, not 'measures'"),
    ],
)
def test_a_size_limit_that_cannot_apply_is_refused(capsys, arguments, message):
    with pytest.raises(SystemExit):
        cli.main(arguments)
    assert message in capsys.readouterr().err
