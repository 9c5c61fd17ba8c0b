"""The parts of `machine` that lead nowhere. They keep their settings, and do nothing else."""
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable


def nothing(*_: object, **__: object) -> None:
    pass


def giving(result: object) -> "Callable[..., object]":
    return lambda *_, **__: result


def setting(name: str, default: object) -> "Callable[..., object]":
    """A method that sets a value when it has an argument, and gives the value when it has none."""
    def method(self: object, *value: object) -> object:
        if value:
            setattr(self, "_" + name, value[0])
        return None if value else getattr(self, "_" + name, default)

    return method


class PWM:
    def __init__(self, dest: object, freq: int = 5000, duty: int = 0, **keywords: object) -> None:
        self.init(freq=freq, duty=duty, **keywords)

    def init(self, **keywords: object) -> None:
        for name in keywords:
            setattr(self, "_" + name, keywords[name])

    freq, duty, duty_u16, duty_ns = (setting(name, 0) for name in ("freq", "duty", "duty_u16", "duty_ns"))
    deinit = nothing


class UART:
    """Nothing is ever received."""
    RTS, CTS, INV_TX, INV_RX = 1, 2, 4, 8
    __init__ = init = deinit = flush = sendbreak = irq = read = readline = readinto = nothing
    any, txdone = giving(0), giving(True)

    def write(self, buf: bytes) -> int:
        return len(buf)


class WDT:
    __init__ = feed = nothing


class DAC:
    __init__ = write = deinit = nothing


class TouchPad:
    __init__ = config = nothing
    read = giving(600)


class _Registers:
    __setitem__ = nothing
    __getitem__ = giving(0)


mem8 = mem16 = mem32 = _Registers()
