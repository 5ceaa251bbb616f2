"""Real numbers whose comparisons rounding cannot change. docs/proofs/reals.md has the arguments."""
