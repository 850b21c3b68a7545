"""Lex ranks from formulas for the completions of a prefix."""
