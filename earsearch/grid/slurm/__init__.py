"""Slurm. It only schedules: the ledger decides what is done, and nothing here needs sacct."""
