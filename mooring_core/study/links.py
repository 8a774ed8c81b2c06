"""A study packed into a link, so that sharing needs no storage on the server."""

import base64
import zlib

from mooring_core.study.errors import StudyError
from mooring_core.study.files import MAX_STUDY_BYTES, parse_study
from mooring_core.study.schema import Study
from mooring_core.study.writing import study_text

MAX_LINK_CHARACTERS = 7500  # proxies commonly refuse a request line over 8 kB


def pack(study: Study) -> str:
    payload = base64.urlsafe_b64encode(zlib.compress(study_text(study).encode())).decode().rstrip("=")
    if len(payload) > MAX_LINK_CHARACTERS:
        raise StudyError("This study is too large for a link. Download it and send the file.")
    return payload


def unpack(payload: str) -> Study:
    if len(payload) > MAX_LINK_CHARACTERS:
        raise StudyError(f"The link's study is longer than the limit of {MAX_LINK_CHARACTERS} characters.")
    damaged = StudyError("The link is cut short or damaged. Ask for the whole link, or for the study file.")
    inflater = zlib.decompressobj()
    try:
        raw = inflater.decompress(base64.urlsafe_b64decode(payload + "=="), MAX_STUDY_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if not inflater.eof and len(raw) <= MAX_STUDY_BYTES:
        raise damaged
    return parse_study(raw, "The link's study")
