"""Campaigns: a search cut into jobs, in a folder that holds all that they need and return.

The modules that `shipping` finds run on nodes and access points, with Python 3.9 and no packages.
"""
