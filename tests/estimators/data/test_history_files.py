import numpy as np
import pytest

from estimators import (
    EncounterHistories,
    EstimationError,
    format_inp,
    m_array,
    read_histories,
    recovery_matrix,
)

SEXES = {"sex": ["M", "F"]}


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, name="birds.inp", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_histories(tmp_path / name, **options)

    return write_and_read


def rows(data):
    columns = [values.tolist() for values in data.covariates.values()]
    return list(zip(data.ch, data.freq.tolist(), *columns, strict=True))


def test_inp_with_comments_groups_covariates_and_windows_line_ends(read):
    text = "/* two; lines\r\n Müller */\r\n/* a */ 0110 1 0 12.5; /* b */\r\n\r\n1.01\t2 -3 9 ;\x1a"
    data = read(text.encode("cp1252"), groups=SEXES, individual=["mass"])
    assert rows(data) == [("0110", 1, "M", 12.5), ("1.01", 2, "M", 9), ("1.01", -3, "F", 9)]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("11 4; 10 7;", []),
        ("11 4\n10 7\n", []),
        ("11 4 2; 10 7 5;", ["group"]),
        ("11 1 0; 10 0 1;", ["group"]),
        ("11 1 23; 10 1 31;", ["cov1"]),
        ("11 1 0 1 2.5; 10 0 1 0 3;", ["group", "cov1", "cov2"]),
    ],
)
def test_unnamed_columns_are_told_apart_and_the_reading_is_reported(read, text, columns):
    data = read(text)
    assert list(data.covariates) == columns
    assert bool(data._notes) == bool(columns)


def test_recovery_matrices_by_group(read):
    text = "Recovery Matrix Group=1;\n3 2 1;\n4 0;\n50 60;\n"
    text += "recovery matrix group = 2;\n1 0 0;\n0 2 2;\n9 8;"
    data = read(text, groups=SEXES)
    males = recovery_matrix(data.select(sex="M"))
    assert males.counts.tolist() == [[3, 2, 1], [0, 4, 0], [0, 0, 0]]
    assert males.released.tolist() == [50, 60, 0]
    assert recovery_matrix(data.select(sex="F")).never.tolist() == [8, 4, 0]


def test_known_fate_table(read):
    data = read("known fate group=1;\n20 3;\n15 0;")
    assert rows(data) == [("1000", 17), ("1100", 3), ("0010", 15)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("/* nothing */", "no histories"),
        ("110 1;\n/* oops\n101 1;", r"Line 2: .*Close it with \*/"),
        ("110 1;\n101 1\n100 1;\n111 1;", "Line 2: 3 values follow .* semicolon"),
        ("110 1;\n/* a\nb */\n101 x;", "Line 4: 'x' is not a number"),
        ("110 1;\n10 1;\n101 1;", r"Line 2 \(10\): .* most have 3"),
        ("110;\n101;", "Line 1: 0 values follow"),
        ("recovery matrix group=1;\n3 2;\n4 1 1;\n50 60;", "Line 3: this row needs 1 counts"),
        ("recovery matrix group=1;\n3 2;\n4;\n50 3;", "Line 3: 4 recoveries, but 3 ringed"),
        ("recovery matrix group=1;\n3 2 1;\n4 1;\n5;", "Line 4: .* numbers ringed"),
        ("known fate group=1;\n2 3;", "Line 2: give the number of birds followed"),
    ],
)
def test_a_faulty_inp_names_the_line_and_the_cure(read, text, message):
    with pytest.raises(EstimationError, match=message):
        read(text)


def test_too_many_group_labels(read):
    with pytest.raises(EstimationError, match="Correct --groups"):
        read("110 1;", groups=SEXES)


def test_what_is_written_is_read_back(read):
    covariates = {"sex": ["M", "F", "F"], "site": ["A", "A", "B"], "mass": [1 / 3, 2, 1e-7]}
    data = EncounterHistories(["0110", "1.01", "1100"], [2, -1, 3], covariates)
    text = format_inp(data)
    assert "/* groups sex=F,F,M */" in text
    groups = {"sex": list("FFM"), "site": list("ABA")}
    assert rows(read(text, groups=groups, individual=["mass"])) == rows(data)


def test_table_from_a_spreadsheet(read):
    text = "Our birds\nCH;Freq;sex;mass\n'0110;2;M;1,5\n0101;-1;F;NA\n"
    data = read(text, "birds.csv")
    assert rows(data)[0] == ("0110", 2, "M", 1.5)
    assert np.isnan(data.covariates["mass"][1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("history,freq\n110,1", "no column headed ch"),
        ("ch,freq\n110,1\n101,", "Line 3: freq"),
        ("ch\n110\n101\n11", "Line 4 .*leading zeros"),
        ("ch,freq\n", "no encounter histories"),
    ],
)
def test_a_faulty_table_is_explained(read, text, message):
    with pytest.raises(EstimationError, match=message):
        read(text, "birds.csv")


def test_m_array_counts_each_release_and_leaves_out_losses():
    data = EncounterHistories(["111", "101", "110", "010"], [2, 3, -1, 4], begin_time=2001)
    array = m_array(data)
    assert (array.rows, array.columns) == ((2001, 2002), (2002, 2003))
    assert (array.released.tolist(), array.counts.tolist()) == ([6, 6], [[3, 3], [0, 2]])
    assert str(array).splitlines()[-1].split() == ["2002", "6", "0", "2", "4"]
