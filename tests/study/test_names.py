import pytest

from mooring_core import Study, load_study
from mooring_core.study.changes import differences_in_words
from mooring_core.study.names import in_words
from mooring_core.wording import spoken


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("class3", "class 3"),
        ("synthetic_from_0", "synthetic weather from 0°"),
        ("towards_22.5", "weather towards 22.5°"),
        ("stand_in_head_sea", "stand-in head sea"),
        ("line_A2", "line A2"),
        ("wind_m_s", "wind (m/s)"),
        *((name, name) for name in ("R3S", "A12", "110.5", "_", "my own_words", "Hs")),
    ],
)
def test_a_name_in_words(name, words):
    assert spoken(name) == words


def test_only_the_studys_own_names_are_spoken():
    text = "line_1 in synthetic_from_60. Not line_12, my_file.csv, line_1.csv or reliability.cases.synthetic_from_0."
    assert in_words(Study(), text) == "line 1 in synthetic weather from 60°." + text.partition("60.")[2]


def test_changes_name_their_class_and_choice_without_keys():
    values = {"consequence_class": "class1", "consequences.class3.shutdown": 7, "inspection.actions": "published"}
    rows = differences_in_words(Study(), load_study(values=values))
    assert {"Input": "Shutdown cost, class 3 (MNOK)", "Now": "150", "New": "7"} in rows
    assert [(row["Now"], row["New"]) for row in rows if "MNOK" not in row["Input"]] == [
        ("class 3", "class 1"),
        ("per segment", "published"),
    ]
