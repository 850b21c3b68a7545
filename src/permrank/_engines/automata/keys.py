"""What Python may read from the key of a state. `native/contract/automaton.hpp` fixes it."""


def slots_of(key: bytes) -> int:
    return int.from_bytes(key[:2], "little")
