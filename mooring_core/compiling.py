"""Compiling once, and where the result is kept."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

from mooring_core.locations import private_folders

# All of fast arithmetic but its blindness to NaN, by which a run that blew up is known.
_FAST = {"contract", "reassoc", "arcp", "nsz", "afn"}
# A kernel allocates nothing, so it need count no references.
_OPTIONS: dict[str, Any] = {"fastmath": _FAST, "error_model": "numpy", "_nrt": False}


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return True
    return False


@cache
def cache_folder(kernel: Path) -> Path | None:
    """Named for all the files in the `kernel` folder, since Numba watches only the one that holds a function.

    Numba reads no folder that it cannot write to. So what was compiled into a read-only image is copied to one that
    it can. With none at all, each process compiles for itself.
    """
    sources = b"".join(path.read_bytes() for path in sorted([*kernel.glob("*.py"), Path(__file__)]))
    name = f"{kernel.parent.name}-{hashlib.sha256(sources).hexdigest()[:12]}"
    built = Path(os.environ.get("NUMBA_CACHE_DIR") or kernel / "__pycache__") / name
    if _is_writable(built):
        return built
    folder = next((base / name for base in private_folders() if _is_writable(base / name)), None)
    if folder and not any(folder.iterdir()):
        with suppress(OSError):
            shutil.copytree(built, folder, copy_function=shutil.copyfile, dirs_exist_ok=True)
    return folder


def inner(function: Callable[..., Any]) -> Any:
    """For a function that only compiled ones call."""
    return numba.njit(**_OPTIONS | {"no_cpython_wrapper": True})(function)


def compiled(function: Callable[..., Any]) -> Any:
    """Numba settles on a function's folder here, so its setting can be put back for other libraries."""
    folder, settings = cache_folder(Path(function.__code__.co_filename).parent), vars(numba.config)
    usual, settings["CACHE_DIR"] = settings["CACHE_DIR"], str(folder or "")
    try:
        return numba.njit(nogil=True, cache=bool(folder), **_OPTIONS)(function)
    finally:
        settings["CACHE_DIR"] = usual
