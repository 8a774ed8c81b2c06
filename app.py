"""The dashboard. Start it with `mooring serve`."""

from pages.components.navigation import run

run()
