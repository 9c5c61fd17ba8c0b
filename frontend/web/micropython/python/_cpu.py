"""Time passing while the script computes or sleeps, and the interrupts that it takes.

MicroPython runs one scheduled function at every branch of the bytecode. _at_branch() always schedules itself again, so
it sees every turn of every loop. That is what moves time in a loop that calls nothing.
"""
import io
import sys
from micropython import pystack_use, schedule
from uctypes import addressof
from _host import (clear_interrupt, count_branches_at, find_stack, idle, pending_interrupt, report, seconds,
                   see_scheduler_state, set_scheduler_state, spend, stop)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, NoReturn

# The values of MicroPython's sched_state.
_IDLE, _PENDING, _LOCKED = 1, 0, -1

_BRANCHES_BETWEEN_LOOKS = 16
_QUEUE_DEPTH = 8
FOREVER = 1e9

handlers: "dict[int, Callable[[int], object]]" = {}  # by interrupt; each is given the edges that were caught
are_interrupts_masked = False
_is_in_handler = False
_queue: "list[tuple[Callable[[Any], object], object]]" = []
_branches = bytearray(1)  # since the host last took them
_branches_until_look = _BRANCHES_BETWEEN_LOOKS


def report_exception(error: BaseException) -> None:
    """Prints the traceback as a board does, without the lines of these modules, and makes the run fail."""
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[attr-defined]
    lines = [line for line in text.getvalue().split("\n") if not line.startswith('  File "/dev/modules/')]
    message = [line for line in lines if line and not line.startswith(("Traceback", "  File "))]
    report("\n".join(message), "\n".join(lines))
    print("\n".join(lines), end="")


def fail(message: str) -> "NoReturn":
    report(message, "")
    stop()


def _run_handlers(interrupt: int, is_scheduler_locked: bool) -> None:
    """A handler may loop too, so the scheduler is unlocked for it. Other handlers wait, as on a board."""
    if is_scheduler_locked:
        set_scheduler_state(_PENDING)
    if interrupt >= 0:
        _queue.insert(0, (handlers[interrupt], clear_interrupt(interrupt)))
    while _queue:
        function, argument = _queue.pop(0)
        try:
            function(argument)
        except SystemExit:
            stop()
        except BaseException as error:
            report_exception(error)
    if is_scheduler_locked:
        set_scheduler_state(_LOCKED)


def _take_interrupt(is_scheduler_locked: bool) -> None:
    """Any branch may take an interrupt, so that is shut off before this asks which one is pending."""
    global _is_in_handler
    if _is_in_handler or are_interrupts_masked:
        spend(0)  # the branches so far, which may end the run
        return
    _is_in_handler = True
    interrupt = pending_interrupt()
    if interrupt >= 0 or _queue:
        _run_handlers(interrupt, is_scheduler_locked)
    _is_in_handler = False


def _at_branch(_: None) -> None:
    global _branches_until_look
    schedule(_at_branch, None)
    _branches[0] += 1
    _branches_until_look -= 1
    if not _branches_until_look:
        _branches_until_look = _BRANCHES_BETWEEN_LOOKS
        _take_interrupt(True)


def schedule_soon(function: "Callable[[Any], object]", argument: object) -> None:
    if len(_queue) >= _QUEUE_DEPTH:
        raise RuntimeError("schedule queue full")
    _queue.append((function, argument))
    _take_interrupt(False)


def wait_for_interrupt(until: float) -> bool:
    """Says whether the wait has ended before that time."""
    if _is_in_handler or are_interrupts_masked:
        spend(until - seconds())
        return False
    is_early = idle(until)
    _take_interrupt(False)
    return is_early


def sleep(duration: float) -> None:
    until = seconds() + duration
    while wait_for_interrupt(until):
        pass


def _find_own_frame(offset: int) -> None:
    find_stack(id(_find_own_frame), offset)


def start() -> None:
    _find_own_frame(pystack_use())
    count_branches_at(addressof(_branches))
    see_scheduler_state(_IDLE)
    schedule(lambda _: see_scheduler_state(_LOCKED), None)
    see_scheduler_state(_PENDING)
    schedule(_at_branch, None)
