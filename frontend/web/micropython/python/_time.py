"""The modules `time` and `utime`, on the virtual clock."""
from utime import gmtime as _gmtime, mktime, ticks_add, ticks_diff  # noqa: F401
import _cpu
from _host import seconds as _seconds, ticks as _ticks

# The clock starts at 2021-01-01 00:00:00, until RTC.datetime() sets it.
_start = 1609459200


def _whole(number: int) -> int:
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number


def sleep(seconds: float) -> None:
    _cpu.sleep(seconds)


def sleep_ms(milliseconds: int) -> None:
    _cpu.sleep(_whole(milliseconds) / 1e3)


def sleep_us(microseconds: int) -> None:
    _cpu.sleep(_whole(microseconds) / 1e6)


def ticks_ms() -> int:
    return _ticks(1000)


def ticks_us() -> int:
    return _ticks(1)


ticks_cpu = ticks_us


def time() -> int:
    return _start + int(_seconds())


def time_ns() -> int:
    return _start * 1000000000 + int(_seconds() * 1e9)


def gmtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    return tuple(_gmtime(time() if seconds is None else seconds))


localtime = gmtime


def _set_time(fields: "tuple[int, ...]") -> None:
    global _start
    _start += mktime(fields) - time()
