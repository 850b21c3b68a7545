"""What serves one family of classes, each with its mathematics. `catalogue` lists them."""
