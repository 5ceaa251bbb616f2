"""Questions about graphs: expressions, the prunes that they allow, and tallies and extremes."""
