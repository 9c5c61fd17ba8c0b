"""A 1-Wire bus with no device on it."""
from _idle_parts import giving, nothing


class OneWireError(Exception):
    pass


class OneWire:
    __init__ = nothing
    reset, scan = giving(False), giving([])
