import pytest

from estimators import EstimationError, read_histories


def test_a_column_settles_its_own_commas_and_one_that_cannot_is_refused(tmp_path):
    file = tmp_path / "birds.csv"
    file.write_text("ch;mass\n110;1,234\n101;1,5\n")
    assert read_histories(file).covariates["mass"].tolist() == [1.234, 1.5]
    file.write_text("ch;mass\n110;1,234\n101;2,345\n")
    with pytest.raises(EstimationError, match="Column mass: '1,234' may be"):
        read_histories(file)
