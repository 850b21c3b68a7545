"""The choice among the offers for any question. It knows no question and no method by name."""
