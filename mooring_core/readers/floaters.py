"""A floater's coefficients as a study holds them: by the name of a bundled set, or packed into one text.

Packed, they are the WAMIT files in the order of their endings, parted by form feeds, in zlib and base 64.
"""

import base64
import zlib
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from mooring_core.arrays import Floats
from mooring_core.locations import DATA
from mooring_core.readers.wamit import ENDINGS, MAX_FILE_BYTES, Coefficients, coefficients_of, read_files
from mooring_core.study import StudyError
from mooring_core.study.errors import shown, suggestion
from mooring_core.study.files import read_file
from mooring_core.study.sections.floater import MAX_COEFFICIENTS

_BUNDLED = DATA / "floaters"
_PACKED = "wamit:"
_KEY = "floater.coefficients"


def files_beside(path: Path) -> dict[str, bytes]:
    """Those with the same stem as one of a floater's files."""
    if path.suffix.lower() not in ENDINGS:
        raise StudyError(f"{path}: name the floater's .1 file. The .3, .hst and any .12d must lie beside it.")
    files = {str(path): read_file(path, MAX_FILE_BYTES)}
    for ending in (ending for ending in ENDINGS if ending != path.suffix.lower()):
        if found := [other for other in map(path.with_suffix, (ending, ending.upper())) if other.is_file()]:
            files[str(found[0])] = read_file(found[0], MAX_FILE_BYTES)
    return files


def _text(table: Floats, ending: str) -> str:
    """Modulus and phase only repeat the last two columns."""
    if ending in (".3", ".12d"):
        table[:, -4:-2] = 0
    form = " ".join(["%.7g"] * (table.shape[1] - 2) + ["%.5g"] * 2)
    return "\n".join(form % tuple(row) for row in table.tolist())


def packed(files: Mapping[str, bytes]) -> str:
    rows = read_files(files)
    whole = "\f".join(_text(rows[ending], ending) for ending in ENDINGS if ending in rows)
    text = _PACKED + base64.b64encode(zlib.compress(whole.encode())).decode()
    if len(text) > MAX_COEFFICIENTS:
        raise StudyError(
            f"The floater's files come to {len(text) / 1e6:.1f} MB when packed, and a study holds "
            f"{MAX_COEFFICIENTS / 1e6:g} MB. Give fewer periods or headings."
        )
    return text


def _files(text: str) -> dict[str, bytes]:
    if not text.startswith(_PACKED):
        if text not in (names := [path.stem for path in _BUNDLED.glob("*.1")]):
            raise StudyError(f"{_KEY}: no set is called {shown(text)}. {suggestion(text[:60], names)}")
        return files_beside(_BUNDLED / f"{text}.1")
    inflater = zlib.decompressobj()
    try:
        parts = inflater.decompress(base64.b64decode(text.removeprefix(_PACKED)), MAX_FILE_BYTES).split(b"\f")
    except (ValueError, zlib.error):
        parts = []
    if not inflater.eof:
        raise StudyError(f"{_KEY}: the packed files are cut short or damaged. Import them again.")
    return {f"{_KEY}{ending}": part for ending, part in zip(ENDINGS, parts, strict=False)}


@lru_cache(maxsize=4)
def unpacked(text: str) -> Coefficients:
    return coefficients_of(read_files(_files(text)), dict.fromkeys(ENDINGS, _KEY))
