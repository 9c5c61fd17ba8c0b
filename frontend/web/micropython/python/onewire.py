"""A 1-Wire bus with one thermometer on it, which ds18x20 reads."""
from _idle_parts import giving, nothing

ROM = bytearray(b"\x28\x00\x00\x00\x00\x00\x00\x1e")


class OneWireError(Exception):
    pass


class OneWire:
    __init__ = nothing
    reset, scan = giving(True), giving([ROM])
