"""Shared widgets, and the visitor's study."""
