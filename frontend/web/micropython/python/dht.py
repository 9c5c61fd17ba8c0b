"""A DHT sensor that always reads 21 degrees and 50 percent."""
from _idle_parts import giving, nothing


class DHT11:
    __init__ = measure = nothing
    temperature, humidity = giving(21), giving(50)


class DHT22(DHT11):
    temperature, humidity = giving(21.0), giving(50.0)
