"""Recorded air traffic, and its density in a volume of airspace.

Everything becomes snapshots: a data set has a time step, and holds at most one position for each
aircraft and step. The mean number of aircraft in a volume is the positions inside it divided by
the steps observed.
"""
