"""Where the dashboard and the data lie: inside the package in a wheel, beside it in a checkout. And where caches go."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

APP = _ROOT / "app.py"
DATA = _ROOT / "data"


def private_folders() -> Iterator[Path]:
    """The user's cache folder, and then one among the temporary files. No one else can have written to either."""
    user = os.getuid() if hasattr(os, "getuid") else None
    for place in (
        lambda: Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mooring",
        lambda: Path(tempfile.gettempdir()) / f"mooring-{user}",
    ):
        with suppress(OSError, RuntimeError):
            (folder := place()).mkdir(0o700, parents=True, exist_ok=True)
            found = folder.lstat()
            if os.access(folder, os.W_OK) and (user is None or (found.st_uid == user and not found.st_mode & 0o022)):
                yield folder
