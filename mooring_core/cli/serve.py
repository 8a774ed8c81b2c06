"""Starting the dashboard."""

import runpy
import sys
from typing import Annotated

import typer

from mooring_core.locations import APP


def serve(
    host: Annotated[str, typer.Option(help="Address to listen on; 0.0.0.0 for every one.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="Port to listen on.")] = 8501,
) -> None:
    """Open the dashboard."""
    # In this process, so that a container's stop signal reaches the server itself.
    sys.argv = ["streamlit", "run", str(APP), f"--server.address={host}", f"--server.port={port}"]
    runpy.run_module("streamlit", run_name="__main__")
