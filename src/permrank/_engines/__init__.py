"""What serves any basis: automata, and the tables, frontiers and filters over them."""
