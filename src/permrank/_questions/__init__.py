"""What can be asked of a class: the type of each question, and the policy for answering it."""
