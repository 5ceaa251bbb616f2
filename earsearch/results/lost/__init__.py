"""Looks for graphs that a campaign has lost. docs/verify.md says what each check can see."""
