"""Keeping users' text from being read as Markdown."""

import re

from mooring_core.study.labels import labelled

_MARKUP = re.compile(r"[\\`*_\[\]<>#|~$&!]|^\s*[-+=]|:(?=\S)")
# Streamlit links web and mail addresses and swaps :emoji: after escapes are undone. A word joiner,
# which is invisible, stops that.
_AUTOMATIC = re.compile(r"(?<=www)(?=\.)|(?<=:)(?=[^\s\d])|(?=@)")


def plain(text: str) -> str:
    one_line = _AUTOMATIC.sub("\u2060", " ".join(text.split()))
    return _MARKUP.sub(lambda found: f"\\{found[0]}", one_line)


def worded(message: object) -> str:
    """A message of ours, with labels in place of its keys."""
    return plain(labelled(str(message)))
