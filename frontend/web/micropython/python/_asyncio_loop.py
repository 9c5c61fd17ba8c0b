"""Completes the package's asyncio. That one leaves its loop to a browser's timers, so it has no run()."""
import sys
import _cpu
from _host import seconds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _BrowserTimers:
    """It stands in for the module `js` while asyncio is imported."""
    due = _cpu.FOREVER

    @classmethod
    def setTimeout(cls, _function: object, milliseconds: int) -> None:
        cls.due = seconds() + milliseconds / 1000


modules: "dict[str, Any]" = sys.modules
modules["js"] = _BrowserTimers
asyncio: "Any" = __import__("asyncio")
del modules["js"]


class _Stop(BaseException):
    """asyncio does not catch this, so it ends the loop."""


async def _stop_after(awaitable: "Any") -> None:
    try:
        result = awaitable and await awaitable
    except (Exception, asyncio.CancelledError) as error:
        raise _Stop(None, error)
    raise _Stop(result, None)


def _loop() -> object:
    try:
        while True:
            _BrowserTimers.due = _cpu.FOREVER
            asyncio.core._run_iter()
            _cpu.wait_for_interrupt(_BrowserTimers.due)
    except _Stop as stop:
        result, error = stop.args
    if error:
        raise error
    return result


def _run(awaitable: "Any") -> object:
    if not hasattr(awaitable, "send") and not isinstance(awaitable, asyncio.Task):
        raise TypeError("coroutine expected")
    asyncio.create_task(_stop_after(awaitable))
    return _loop()


def _report_task(_: object, context: "dict[str, Any]") -> None:
    print(context["message"])
    _cpu.report_exception(context["exception"])


class ThreadSafeFlag:
    def __init__(self) -> None:
        self.state = False

    def set(self) -> None:
        self.state = True

    def clear(self) -> None:
        self.state = False

    async def wait(self) -> None:
        while not self.state:
            await asyncio.sleep_ms(1)
        self.state = False


asyncio.run = asyncio.Loop.run_until_complete = _run
asyncio.Loop.run_forever = _loop
asyncio.Loop.stop = lambda: asyncio.create_task(_stop_after(None))
asyncio.Loop.default_exception_handler = _report_task
asyncio.get_event_loop = lambda runq_len=0, waitq_len=0: asyncio.Loop
asyncio.ThreadSafeFlag = ThreadSafeFlag
