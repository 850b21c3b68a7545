"""Limits, checks on arguments, messages and progress."""
