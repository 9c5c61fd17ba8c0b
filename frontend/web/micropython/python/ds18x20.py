"""One DS18B20 thermometer, which always reads 21 degrees."""
from _idle_parts import giving, nothing
from onewire import ROM


class DS18X20:
    __init__ = convert_temp = nothing
    scan, read_temp = giving([ROM]), giving(21.0)
