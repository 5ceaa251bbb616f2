"""The trees whose graphs come from files or from a program."""
