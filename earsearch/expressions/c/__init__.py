"""Writes formulas as C. Only operators, numbers and names of our own making enter the code."""
