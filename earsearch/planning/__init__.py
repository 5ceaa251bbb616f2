"""Runs a program here, audits a family, or makes a campaign."""
