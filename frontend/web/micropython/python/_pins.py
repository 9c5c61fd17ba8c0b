"""machine.Pin, Signal and ADC."""
from micropython import pystack_use
import _cpu
from _host import configure_gpio, gpio, platform, read_gpio, read_millivolts, watch_gpio, write_gpio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_SUPPLY_MV = 3300
_THERMOMETER_MV = 706  # the Pico's, at 27 degrees
_KEEP = -1


def gpio_of(pin: object) -> int:
    """Any number or name is a pin, so that a script for any board runs."""
    if isinstance(pin, Pin):
        return pin._gpio
    if isinstance(pin, tuple):
        pin = ".".join(str(part) for part in pin)
    number = gpio(str(pin)) if isinstance(pin, (int, str)) else -1
    if number < 0:
        raise ValueError("invalid pin")
    return number


class _Names:
    def __getattr__(self, name: str) -> "Pin":
        return Pin(name)


class _Interrupt:
    def __init__(self, pin: "Pin", handler: "Callable[[Pin], object] | None") -> None:
        self._pin, self._handler, self._edges = pin, handler, 0

    def __call__(self, edges: int = 0) -> None:
        self._edges = edges
        if self._handler:
            self._handler(self._pin)

    def flags(self) -> int:
        return self._edges


class Pin:
    # machine.h has the same values.
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    OUT_PP, OUT_OD, PULL_NONE = OUT, OPEN_DRAIN, 0
    ALT = ALT_OPEN_DRAIN = ANALOG = PULL_HOLD = 3
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = 0, 1, 2, 3
    board = cpu = _Names()

    # The mode and the pull of each GPIO, which all of its objects share.
    _settings: "dict[int, tuple[int, int]]" = {}

    def __init__(self, id: object, *arguments: "Any", **keywords: "Any") -> None:
        self._id: object = id._id if isinstance(id, Pin) else id
        self._gpio: int = gpio_of(id)
        Pin.init(self, *arguments, **keywords)

    def __repr__(self) -> str:
        return "Pin(%s)" % (self._id,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and other._gpio == self._gpio

    def __hash__(self) -> int:
        return self._gpio

    def init(self, mode: "int | None" = None, pull: "int | None" = _KEEP, *, value: object = None, drive: int = 0,
             alt: int = 0, hold: bool = False) -> None:
        old_mode, old_pull = Pin._settings.get(self._gpio, (Pin.IN, 0))
        settings = (old_mode if mode in (None, _KEEP) else mode or 0, old_pull if pull == _KEEP else pull or 0)
        Pin._settings[self._gpio] = settings
        if value is not None:
            write_gpio(pystack_use(), self._gpio, bool(value))
        configure_gpio(self._gpio, *settings)

    def value(self, *level: object) -> "int | None":
        if not level:
            return read_gpio(self._gpio)
        write_gpio(pystack_use(), self._gpio, bool(level[0]))
        return None

    __call__ = value

    def on(self) -> None:
        write_gpio(pystack_use(), self._gpio, True)

    def off(self) -> None:
        write_gpio(pystack_use(), self._gpio, False)

    high, low = on, off

    def toggle(self) -> None:
        write_gpio(pystack_use(), self._gpio, not read_gpio(self._gpio))

    def irq(self, *arguments: "Any", **keywords: "Any") -> object:
        if arguments or keywords:
            self._set_irq(*arguments, **keywords)
        return _cpu.handlers.get(self._gpio) or _Interrupt(self, None)

    def _set_irq(self, handler: "Callable[[Pin], object] | None" = None, trigger: int = IRQ_FALLING | IRQ_RISING,
                 **_: object) -> None:
        _cpu.handlers[self._gpio] = _Interrupt(self, handler)
        watch_gpio(self._gpio, trigger if handler else 0)


class Signal:
    def __init__(self, pin: object, *arguments: "Any", invert: bool = False, **keywords: "Any") -> None:
        self._pin, self._invert = Pin(pin, *arguments, **keywords), invert

    def value(self, *level: object) -> "int | None":
        if level:
            return self._pin.value(bool(level[0]) != self._invert)
        return int(self._pin.value() != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


class ADC:
    """It reads what --input puts on its pin. A number below 5 is a channel, such as ADC0, and not a pin."""
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = 0, 1, 2, 3
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = 9, 10, 11, 12
    CORE_TEMP = 4

    def __init__(self, source: object, **_: object) -> None:
        self._gpio = gpio_of("ADC%d" % source if isinstance(source, int) and source < 5 else source)
        self._bits = 12
        self._is_thermometer = source == ADC.CORE_TEMP and platform == "rp2"

    def init(self, *_: object, **__: object) -> None:
        pass

    atten = deinit = init

    def width(self, bits: int) -> None:
        self._bits = bits

    def read_u16(self) -> int:
        return self.read_uv() // 1000 * 0xFFFF // _SUPPLY_MV

    def read(self) -> int:
        return self.read_u16() >> (16 - self._bits)

    def read_uv(self) -> int:
        return (read_millivolts(self._gpio) or self._is_thermometer * _THERMOMETER_MV) * 1000
