"""The mooring in service."""
