"""Counts graphs by cycle indices, without generating any."""

MAX_ORDER = 32
"""The work grows with the number of partitions of the order."""
