"""Classes that avoid a monotone pattern, or one with the same counts."""
