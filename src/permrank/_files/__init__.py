"""Files and pipes: encodings, tables, JSON and safe replacement."""
