"""Work over every member of a sequence, cut into independent ranges of ranks."""
