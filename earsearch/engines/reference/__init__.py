"""The trees in plain Python on pynauty. They share no search code with the kernel."""
