"""Starting the dashboard."""

import runpy
import sys
from importlib import import_module
from typing import Annotated

import typer

from mooring_core.locations import APP

# Loaded before the port opens, so that the first visitor does not wait for them.
_PRELOADED = ("mooring_core.report.files", "mooring_core.charts.numbers")
_CACHE_BYTES = 64_000_000  # the workers keep the large tables


def serve(
    host: Annotated[str, typer.Option(help="Address to listen on; 0.0.0.0 for every one.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="Port to listen on.")] = 8501,
) -> None:
    """Open the dashboard."""
    from mooring_core.pool.sharing import POOL
    from mooring_core.probability.cache import table_cache

    POOL.warm()
    table_cache.resize(_CACHE_BYTES)
    for module in _PRELOADED:
        import_module(module)
    # In this process, so that a container's stop signal reaches the server itself.
    sys.argv = ["streamlit", "run", str(APP), f"--server.address={host}", f"--server.port={port}"]
    runpy.run_module("streamlit", run_name="__main__")
