"""The public classes and functions. Each checks what users pass, and asks one question."""
