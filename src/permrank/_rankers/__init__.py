"""Lex order on one class at one length: a contract, a file for each method, and a chooser."""
