"""The lazy ordered sequence, written once for every ranker."""
