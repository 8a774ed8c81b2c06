"""Probability tables, their cache, and decision graphs."""
