"""Loading and saving studies, and the presets."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from mooring_core.locations import DATA
from mooring_core.study.errors import StudyError, shown, suggestion
from mooring_core.study.migrations import is_format_1, release_unstated_age, with_implied_facts
from mooring_core.study.pasted import plain_toml, unquote_numbers
from mooring_core.study.schema import Study, build_study
from mooring_core.study.text import decode
from mooring_core.study.writing import study_text

MAX_STUDY_BYTES = 4_000_000
EXAMPLE = "north-sea-platform"  # the preset that the dashboard opens on
_PRESETS = DATA / "presets"


def preset_names() -> list[str]:
    return sorted(path.stem for path in _PRESETS.glob("*.toml"))


def preset_text(name: str) -> str:
    if name not in preset_names():
        raise StudyError(f"There is no preset {shown(name)}. {suggestion(name, preset_names())}")
    return (_PRESETS / f"{name}.toml").read_text(encoding="utf-8")


def parse_study(raw: bytes, origin: str) -> Study:
    """A study from a file's bytes. `origin` leads any message."""
    try:
        if len(raw) > MAX_STUDY_BYTES:
            raise StudyError(f"a study can be at most {MAX_STUDY_BYTES / 1e6:g} MB.")
        text = decode(raw)
        if not text.strip():
            raise StudyError("the file is empty.")
        unquote_numbers(tables := _tables(plain_toml(text)))
        release_unstated_age(tables)
        study = build_study(tables)
        return with_implied_facts(study, tables) if is_format_1(tables) else study
    except StudyError as error:
        raise StudyError(f"{origin}: {error}") from None


def _tables(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise StudyError(f"not valid TOML: {error}.") from None


def read_file(path: Path, limit_bytes: int) -> bytes:
    """At most one byte more than the limit, which is enough to tell that a file is too large."""
    try:
        with path.open("rb") as file:
            return file.read(limit_bytes + 1)
    except OSError as error:
        raise StudyError(f"{path}: cannot be read: {error.strerror}.") from None


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise StudyError(f"{path}: cannot be written: {error.strerror}.") from None


@cache
def load_preset(name: str) -> Study:
    return parse_study(preset_text(name).encode(), name)


def load_study(source: str | Path | None = None, values: Mapping[str, Any] | None = None) -> Study:
    """A study from a path or a preset's name, or the defaults, with `values` set at dotted keys."""
    if source is None:
        study = Study()
    elif source in preset_names() and not Path(source).is_file():
        study = load_preset(str(source))
    elif str(source).replace("-", "").isalnum() and len(str(source)) < 100 and not Path(source).exists():
        raise StudyError(f"{source}: no such file or preset. {suggestion(str(source), preset_names())}")
    else:
        study = parse_study(read_file(Path(source), MAX_STUDY_BYTES), str(source))
    return study.with_values(values) if values else study


def save_study(study: Study, path: str | Path) -> None:
    """Write every key of a study as UTF-8 TOML. A key that follows goes on following."""
    write_file(Path(path), study_text(study).encode())
