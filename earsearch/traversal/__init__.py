"""Walks, measures and cuts a search tree, whatever engine makes it."""
