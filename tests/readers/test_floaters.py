import numpy as np
import pytest

from mooring_core import Study, StudyError
from mooring_core.readers.floaters import files_beside, packed, unpacked
from mooring_core.study.files import parse_study
from mooring_core.study.writing import study_text
from tests.simulation.made import box_files

FILES = box_files(2e4, 400, 3e5, headings=(0, 30), drift=lambda first, second: complex(first, first - second))


def changed(ending, change):
    return FILES | {f"box{ending}": change(FILES[f"box{ending}"])}


def test_the_sample_is_read_as_it_is_printed(samples):
    found = unpacked(packed(files_beside(samples / "volturnus/semi.1")))
    assert (len(found.frequencies), len(found.headings_deg), found.drift.full.shape) == (100, 36, (1, 46, 46, 6))
    assert found.added_mass[0, 0, 4] == pytest.approx(-1.173755e5, rel=1e-4) and found.restoring[2, 2] == 443.05
    assert found.excitation[18, 0, 0] == pytest.approx(0.1211069 - 36.98876j, rel=1e-4)
    assert found.drift.full[0, 1, 0, 4] == pytest.approx(51.8321 - 11.5188j, rel=1e-4)
    assert found.drift.full[0, 0, 1, 4] == found.drift.full[0, 1, 0, 4].conjugate()


@pytest.mark.parametrize(
    "change",
    [
        lambda raw: b" WAMIT Numeric Output -- Filename box.3   25-Feb-2020\r\n" + raw.replace(b"\n", b"\r\n"),
        lambda raw: raw.replace(b"e-", b"D-").replace(b" ", b"\t"),
        lambda raw: b"\n".join(raw.split(b"\n")[::-1]),
        lambda raw: raw.decode().encode("utf-16"),
    ],
)
def test_other_spellings_give_the_same(change):
    assert np.array_equal(unpacked(packed(changed(".3", change))).excitation, unpacked(packed(FILES)).excitation)


def in_frequencies(raw):
    rows = (line.partition(" ") for line in raw.decode().split("\n"))
    return "\n".join(f"{2 * np.pi / float(first)} {rest}" for first, _, rest in rows).encode()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {name: raw for name, raw in FILES.items() if name != "box.3"},
            r"box: the \.3 file, with the wave forces, is missing",
        ),
        (changed(".3", lambda raw: raw.rsplit(b"\n", 4)[0]), r"box\.3: a row for heave at .* is missing"),
        (changed(".3", lambda raw: raw + b"\n5 0 1"), "row 481 has 3 numbers"),
        (changed(".3", in_frequencies), "seems to hold frequencies"),
        (changed(".1", lambda raw: raw + b"\n5 7 7 1 1"), "row 241: a mode is not 1 to 6"),
        (changed(".1", lambda raw: raw + b"\n5 1 1 nan 1"), "no finite number"),
        (changed(".hst", lambda raw: b"1 1 0"), "no row for heave, roll and pitch"),
        (changed(".12d", lambda raw: b""), "no rows of numbers"),
        (FILES | {"box.txt": b""}, "a floater's files end in"),
    ],
)
def test_bad_files_get_one_message(files, message):
    with pytest.raises(StudyError, match=message):
        packed(files)


def test_a_study_holds_them_whole_and_says_when_they_are_damaged():
    study = Study().with_values({"floater.coefficients": packed(FILES), "simulation.model": 'a """\\ \t\n\nb "'})
    assert parse_study(study_text(study).encode(), "f") == study
    with pytest.raises(StudyError, match="cut short or damaged"):
        unpacked(study.floater.coefficients[:-40])
