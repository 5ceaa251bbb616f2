"""The 2-connected graphs that a user's file accepts. The engines load the file and ask it."""

from __future__ import annotations

from earsearch.searches.biconnected import Biconnected


class FamilyFile(Biconnected):
    pass
