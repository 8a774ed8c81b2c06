import re

import pytest

from mooring_core import StudyError
from mooring_core.study.files import parse_study, preset_names, preset_text
from mooring_core.study.writing import study_text

PASTED = {
    "fence": lambda text: f"\n```toml\n{text}```\n\n",
    "no-break spaces": lambda text: text.replace(" = ", "\xa0=\u202f"),
    "quotes": lambda text: re.sub(r'"""[^"]*"""|"[^"\n]*"|#.*|(?<=[ \[])(-?\d[\d.e+-]*)(?=[,\] \n])', quoted, text),
}


def quoted(found):
    return f'"{found[1]}"' if found[1] else found[0]


@pytest.mark.parametrize("name", preset_names())
@pytest.mark.parametrize("how", PASTED)
def test_a_pasted_study_reads_like_the_clean_one(name, how):
    clean = parse_study(preset_text(name).encode(), "f")
    for text in (preset_text(name), study_text(clean)):
        assert PASTED[how](text) != text
        assert study_text(parse_study(PASTED[how](text).encode(), "f")) == study_text(clean)


def test_text_stays_text_and_a_quoted_format_is_that_format():
    text = 'format = "1"\nname = "2024"\nsource = "a\xa0b"\n[loads]\nintact_kn = "7700"\ncharacteristic_kn = 7\xa0000'
    study = parse_study(text.encode(), "f")
    assert (study.name, type(study.name), study.source, study.policy.causes) == ("2024", str, "a\xa0b", "overload")
    assert (study.loads.intact_kn.law.mean, study.loads.characteristic_kn) == (7700, 7000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[chain]\ndiameter_mm = "1,200"', "diameter_mm: must be a number"),
        ('[chain]\ndiameter_mm = "-3"', "must be between"),
        ("\n```\n[chain]\ndiameter_mm 3\n```", "line 4"),
    ],
)
def test_a_pasted_fault_is_still_named(text, message):
    with pytest.raises(StudyError, match=message):
        parse_study(text.encode(), "f")
