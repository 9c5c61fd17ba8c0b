"""Builds the firmware for the tests of `oledemu avr`."""
import functools
import subprocess
from pathlib import Path

from live import SCRATCH

FIRMWARE = Path("tests/frontend/avr/firmware").resolve()
ARDUINO = Path("/usr/share/arduino/hardware/arduino/avr")
VARIANTS = {"atmega328p": "standard", "atmega2560": "mega", "atmega32u4": "leonardo"}


def build(source, *defines, mcu="atmega328p", hz=16_000_000):
    elf = SCRATCH / "firmware.elf"
    flags = [f"-mmcu={mcu}", f"-DF_CPU={hz}UL", "-std=gnu11", "-Os", *("-D" + define for define in defines)]
    subprocess.run(["avr-gcc", *flags, FIRMWARE / source, "-o", elf], check=True)
    return elf


def as_hex(elf):
    subprocess.run(["avr-objcopy", "-O", "ihex", elf, elf.with_suffix(".hex")], check=True)
    return elf.with_suffix(".hex")


def arduino_flags(mcu):
    folders = "cores/arduino", "variants/" + VARIANTS[mcu], "libraries/Wire/src", "libraries/SPI/src"
    return [f"-mmcu={mcu}", "-DF_CPU=16000000UL", "-DDECIMAL_DIG=9", "-DUSB_VID=0x2341", "-DUSB_PID=0x8036", "-Os",
            "-w", "-ffunction-sections", "-fdata-sections", "-fno-threadsafe-statics",
            *(f"-I{ARDUINO / folder}" for folder in folders)]


@functools.cache
def arduino_core(mcu):
    folder = SCRATCH / mcu
    folder.mkdir()
    for pattern, standard in ("*.c", "-std=gnu11"), ("*.cpp", "-std=gnu++11"):
        sources = [*(ARDUINO / "cores/arduino").glob(pattern), *(ARDUINO / "libraries/Wire/src").rglob(pattern),
                   *(ARDUINO / "libraries/SPI/src").glob(pattern)]
        subprocess.run(["avr-gcc", *arduino_flags(mcu), standard, "-c", *sources], cwd=folder, check=True)
    subprocess.run(["avr-ar", "rcs", "core.a", *folder.glob("*.o")], cwd=folder, check=True)
    return folder / "core.a"


@functools.cache
def build_sketch(source, *defines, mcu="atmega328p"):
    elf = SCRATCH / ("-".join([Path(source).name, *defines, mcu]) + ".elf")
    flags = [*arduino_flags(mcu), *("-D" + define for define in defines), "-std=gnu++11", "-Wl,--gc-sections"]
    subprocess.run(["avr-gcc", *flags, "-xc++", FIRMWARE / source, "-xnone", arduino_core(mcu), "-o", elf], check=True)
    return elf
