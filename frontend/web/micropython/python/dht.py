"""A DHT sensor that is not connected."""
from errno import ETIMEDOUT
from _idle_parts import giving, nothing


class DHT11:
    __init__ = nothing
    temperature = humidity = giving(0)

    def measure(self) -> None:
        raise OSError(ETIMEDOUT)


DHT22 = DHT11
