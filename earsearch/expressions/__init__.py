"""Expressions: a typed tree, its parser, its plain evaluator, and the analysis of its form."""
