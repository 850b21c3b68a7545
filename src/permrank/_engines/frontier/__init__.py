"""Counts that keep two levels of an automaton, in memory, in a folder or on a cluster."""
