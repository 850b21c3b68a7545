"""Long numbers, in near-linear time. All but `digits` load gmpy2, and so are imported on use."""
