import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mooring_core.compiling import cache_folder
from mooring_core.simulation import analyse
from mooring_core.simulation.kernel import floater
from tests.browser.test_hosting import CONFINED, DOC
from tests.simulation.made import turbine

RUN = """
from mooring_core import load_study, simulation
from mooring_core.simulation.kernel.floater import float_freely as kernel
simulation.analyse(load_study("floating-wind", {"simulation.duration_s": 1}))
print(len(kernel.stats.cache_hits), kernel.stats.cache_path)
"""


def test_what_an_image_compiled_is_used_on_a_read_only_file_system(tmp_path):
    if not shutil.which("unshare") or subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("needs Linux with user namespaces")
    analyse(turbine(duration_s=1))
    assert floater.float_freely.targetoptions["nogil"] and any(
        cache_folder(Path(floater.__file__).parent).rglob("*.nbc")
    )
    settings = {"TMPDIR": str(tmp_path), "HOME": "/nonexistent", "XDG_CACHE_HOME": "", "CHECKOUT": str(DOC.parent)}
    command = ("unshare", "-rm", "sh", "-c", CONFINED, "sh", sys.executable, "-c", RUN)
    hits, folder = subprocess.run(
        command, env=os.environ | settings, capture_output=True, text=True, check=True
    ).stdout.split()
    assert hits == "1" and folder.startswith(str(tmp_path))
