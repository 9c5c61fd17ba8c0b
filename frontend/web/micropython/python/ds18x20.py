"""The driver of the DS18B20 thermometer. It finds none."""
from _idle_parts import giving
from onewire import OneWireError


class DS18X20:
    scan = giving([])

    def __init__(self, onewire: object) -> None:
        pass

    def convert_temp(self, *_: object) -> None:
        raise OneWireError

    read_temp = convert_temp
