"""Reading and writing notations and files."""
