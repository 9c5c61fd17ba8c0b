"""Makes the interpreter look like a board's, and runs the script."""
import builtins
import gc
import os
import random
import sys
import micropython
import uctypes
import _chip_extras
import _cpu
import _host
import _no_network
import _time
import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Extended:
    """A built-in module, which cannot be changed, with some names added or replaced."""

    def __init__(self, module: object, **names: object) -> None:
        for name in dir(module):
            if not name.startswith("_") and hasattr(module, name):
                setattr(self, name, getattr(module, name))
        for name in names:
            setattr(self, name, names[name])


class _Uname:
    sysname = nodename = _host.platform
    release = version = sys.version.split(" v")[-1].split(" ")[0]
    machine = "oledemu with " + _host.platform

    def __getitem__(self, index: int) -> str:
        return (self.sysname, self.nodename, self.release, self.version, self.machine)[index]


def _pointer_to(kind: int) -> object:
    """The casts of viper code. As there, an index is not checked against the size of the buffer."""
    layout = {"items": (uctypes.ARRAY, kind | 1 << 20)}

    def cast(target: "Any") -> object:
        if isinstance(target, int):
            raise NotImplementedError("the board has no registers at fixed addresses")
        return uctypes.struct(uctypes.addressof(target), layout).items

    return cast


def _replace_modules() -> None:
    def nothing(*_: object) -> int:
        return 0

    def unchanged(function: object) -> object:
        return function

    modules: "dict[str, Any]" = sys.modules
    for name, value in (("ptr8", _pointer_to(uctypes.UINT8)), ("ptr16", _pointer_to(uctypes.UINT16)),
                        ("ptr32", _pointer_to(uctypes.INT32)), ("uint", lambda value: int(value) & 0xFFFFFFFF),
                        ("const", unchanged), ("input", lambda *_: _cpu.sleep(_cpu.FOREVER))):
        setattr(builtins, name, value)
    setattr(os, "uname", _Uname)
    setattr(os, "urandom", lambda count: bytes(random.getrandbits(8) for _ in range(count)))
    modules["uos"] = os
    modules["time"] = modules["utime"] = _time
    modules["umachine"] = machine
    modules["micropython"] = _Extended(micropython, schedule=_cpu.schedule_soon, native=unchanged, viper=unchanged,
                                       alloc_emergency_exception_buf=nothing, heap_lock=nothing, heap_unlock=nothing)
    for name in ("socket", "usocket", "requests", "urequests", "ntptime"):
        modules[name] = _no_network
    for name in ("esp", "esp32", "rp2"):
        modules[name] = _chip_extras
    modules["asyncio"] = modules["uasyncio"] = __import__("_asyncio_loop").asyncio
    modules["sys"] = modules["usys"] = _Extended(sys, platform=_host.platform)


def _name_files(files: "list[str]") -> None:
    """Bytecode has the name of its file as an interned string. Looking up an attribute interns one."""
    for file in files:
        for spelling in (file, "/" + file, "./" + file):
            hasattr(sys, spelling)
            _host.name_file(id(spelling.encode().decode()), file)


def run() -> None:
    files = _host.sources.split("//")
    _name_files(files)
    _replace_modules()
    _host.seal()

    # A board's own start-up code leaves these names behind, and some scripts rely on that.
    names = __import__("__main__").__dict__
    names.update(machine=machine, os=os, gc=gc)
    _cpu.start()
    for file in (["boot.py"] if files[0] == "main.py" and "boot.py" in files else []) + files[:1]:
        try:
            builtins.execfile(file, names)  # type: ignore[attr-defined]
        except SystemExit as error:
            if error.args and error.args[0]:
                _cpu.report_exception(error)
            return
        except BaseException as error:
            _cpu.report_exception(error)

    # A board goes on to its prompt, where timers and interrupts still run.
    _cpu.sleep(_cpu.FOREVER)
