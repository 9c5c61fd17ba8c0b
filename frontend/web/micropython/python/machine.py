"""The module `machine`. It takes the arguments of every port, so that a script for any board runs."""
from errno import ENOMEM
import _cpu
import _time
from _buses import I2C, SPI, SoftI2C, SoftSPI  # noqa: F401
from _host import seconds as _seconds, set_timer as _set_timer, stop as _stop
from _pins import ADC, Pin, Signal  # noqa: F401
from _idle_parts import DAC, PWM, UART, WDT, TouchPad, mem8, mem16, mem32  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = 1, 2, 3, 4, 5
SLEEP, DEEPSLEEP = 2, 4

# As in machine.h.
_GPIO_COUNT = _TIMER_COUNT = 64

_cpu_hz = 125000000


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    # The timers that are running. Two objects with the same number are one timer, unless that number is -1.
    _owners: "list[object]" = [None] * _TIMER_COUNT

    def __init__(self, id: int = -1, **keywords: "Any") -> None:
        self._owner: object = self if id == -1 else id
        if keywords:
            self.init(**keywords)

    def init(self, *, mode: int = PERIODIC, freq: "float | None" = None, period: float = -1, tick_hz: int = 1000,
             callback: "Callable[[Timer], object] | None" = None, hard: bool = False) -> None:
        self.deinit()
        if not callback or (freq is None and period < 0):
            return
        handler = callback
        if None not in Timer._owners:
            raise OSError(ENOMEM)
        index = Timer._owners.index(None)

        def expire(_: int) -> None:
            if mode == Timer.ONE_SHOT:
                Timer._owners[index] = None
            handler(self)

        Timer._owners[index] = self._owner
        _cpu.handlers[_GPIO_COUNT + index] = expire
        _set_timer(index, period / tick_hz if freq is None else 1 / freq, mode != Timer.ONE_SHOT)

    def deinit(self) -> None:
        if self._owner in Timer._owners:
            index = Timer._owners.index(self._owner)
            _set_timer(index, -1, False)
            Timer._owners[index] = None


class RTC:
    _memory = b""

    def __init__(self, id: int = 0) -> None:
        pass

    def datetime(self, new: "tuple[int, ...] | None" = None) -> "tuple[int, ...] | None":
        if new is not None:
            year, month, day, _, hour, minute, second, _ = new
            _time._set_time((year, month, day, hour, minute, second, 0, 0))
            return None
        year, month, day, hour, minute, second, weekday = _time.gmtime()[:7]
        return year, month, day, weekday, hour, minute, second, 0

    init = datetime

    def memory(self, data: "bytes | None" = None) -> bytes:
        RTC._memory = RTC._memory if data is None else bytes(data)
        return RTC._memory


def freq(hz: "int | None" = None, *_: int) -> "int | None":
    global _cpu_hz
    _cpu_hz = hz or _cpu_hz
    return None if hz else _cpu_hz


def unique_id() -> bytes:
    return b"\x01\x02\x03\x04\x05\x06"


def reset_cause() -> int:
    return PWRON_RESET


def wake_reason() -> int:
    return 0


def disable_irq() -> bool:
    was_masked, _cpu.are_interrupts_masked = _cpu.are_interrupts_masked, True
    return was_masked


def enable_irq(state: bool = False) -> None:
    _cpu.are_interrupts_masked = state


def idle() -> None:
    _cpu.wait_for_interrupt(_seconds() + 0.001)


def lightsleep(time_ms: "int | None" = None) -> None:
    if time_ms is None:
        _cpu.wait_for_interrupt(_cpu.FOREVER)
    else:
        _cpu.sleep(time_ms / 1000)


def deepsleep(time_ms: int = 0) -> None:
    """The board does not wake, and the module keeps its picture."""
    _stop()


def reset() -> None:
    _cpu.fail("the script resets the board, which ends the run")


soft_reset = bootloader = reset


def time_pulse_us(pin: Pin, pulse_level: int, timeout_us: int = 1000000) -> int:
    for level, failure in ((bool(pulse_level), -2), (not pulse_level, -1)):
        start = _seconds()
        while pin.value() != level:
            if _seconds() - start > timeout_us / 1e6:
                return failure
    return int((_seconds() - start) * 1e6)


def bitstream(*_: object) -> None:
    pass
