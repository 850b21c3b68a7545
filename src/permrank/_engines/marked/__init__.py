"""Conditions, distributions and weights from equations, with polynomials in place of counts."""
