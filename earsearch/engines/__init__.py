"""Walks the trees. Code above sees only `protocol.Engine`, and nodes as opaque words."""
