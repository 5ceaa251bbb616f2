"""The schedulers: site profiles, HTCondor's DAG and event logs, and Slurm in `slurm`."""
