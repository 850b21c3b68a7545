"""One order on one class at one length: a contract, the methods, and the choice among them."""
