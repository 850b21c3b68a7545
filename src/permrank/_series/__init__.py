"""Generating functions, and counts from them."""
