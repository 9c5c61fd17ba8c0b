"""Makes captures of an SSD1306 being sent random frames, at ten samples a clock."""
import random
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

INIT = bytes.fromhex("AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 22 DB 20 A4 A6 AF")
WINDOW = bytes.fromhex("21 00 7F 22 00 07")
CHUNK_BYTES = 4 << 20
PAUSE_SAMPLES = 100


def levels(*steps: tuple[int, int]) -> bytes:
    """Each step is the levels, a bit a channel, and for how many samples."""
    return b"".join(bytes([levels]) * count for levels, count in steps)


def bits(byte: int) -> list[int]:
    return [byte >> place & 1 for place in reversed(range(8))]


@cache
def i2c_byte(byte: int) -> bytes:
    """SCL is bit 0 and SDA bit 1. SDA changes in the middle of SCL's low time, and starts and ends low."""
    wire = [*bits(byte), 0]
    return b"".join(levels((before << 1, 3), (bit << 1, 3), (bit << 1 | 1, 4)) for before, bit in zip([0, *wire], wire))


def i2c_transfer(is_data: bool, payload: bytes) -> bytes:
    body = b"".join(map(i2c_byte, bytes([0x78, is_data << 6]) + payload))
    return levels((3, PAUSE_SAMPLES), (1, 4)) + body + levels((0, 6), (1, 4), (3, PAUSE_SAMPLES))


@cache
def spi_byte(byte: int, dc: int) -> bytes:
    """SCK is bit 0, MOSI bit 1, D/C# bit 2 and CS# bit 3. Mode 0."""
    return b"".join(levels((dc | bit << 1, 5), (dc | bit << 1 | 1, 5)) for bit in bits(byte))


def spi_transfer(is_data: bool, payload: bytes) -> bytes:
    dc = is_data << 2
    body = b"".join(spi_byte(byte, dc) for byte in payload)
    return levels((8 | dc, PAUSE_SAMPLES), (dc, 5)) + body + levels((dc, 5), (8 | dc, PAUSE_SAMPLES))


@dataclass(frozen=True)
class Bus:
    name: str
    channels: tuple[str, ...]
    sample_ns: int
    transfer: Callable[[bool, bytes], bytes]

    def samples(self, frames: int) -> Iterator[bytes]:
        noise = random.Random(1)
        yield self.transfer(False, INIT)
        for _ in range(frames):
            yield self.transfer(False, WINDOW) + self.transfer(True, noise.randbytes(1024))


I2C = Bus("I2C", ("SCL", "SDA"), 250, i2c_transfer)
SPI = Bus("SPI", ("SCK", "MOSI", "DC", "CS"), 50, spi_transfer)


def chunks(pieces: Iterator[bytes]) -> Iterator[bytes]:
    pending = bytearray()
    for piece in pieces:
        pending += piece
        if len(pending) >= CHUNK_BYTES:
            yield bytes(pending[:CHUNK_BYTES])
            del pending[:CHUNK_BYTES]
    yield bytes(pending)


def write_session(path: Path, bus: Bus, frames: int) -> None:
    probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(bus.channels, 1))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\ntotal probes={len(bus.channels)}\n"
                                     f"samplerate={1000 // bus.sample_ns} MHz\n{probes}unitsize=1\n")
        for number, chunk in enumerate(chunks(bus.samples(frames)), 1):
            archive.writestr(f"logic-1-{number}", chunk)


def write_vcd(path: Path, bus: Bus, frames: int) -> None:
    @cache
    def changes(before: int, after: int) -> str:
        return "".join(f"{after >> bit & 1}{chr(33 + bit)}\n" for bit in range(len(bus.channels))
                       if (before ^ after) >> bit & 1)

    with path.open("w") as file:
        file.write("$timescale 1 ns $end\n$scope module host $end\n")
        file.writelines(f"$var wire 1 {chr(33 + bit)} {name} $end\n" for bit, name in enumerate(bus.channels))
        file.write("$upscope $end\n$enddefinitions $end\n")
        start, levels = 0, None
        for piece in bus.samples(frames):
            for run in re.finditer(rb"(.)\1*", piece, re.DOTALL):
                before, levels = levels, piece[run.start()]
                if before != levels:
                    text = changes(~levels if before is None else before, levels)
                    file.write(f"#{(start + run.start()) * bus.sample_ns}\n{text}")
            start += len(piece)
        file.write(f"#{start * bus.sample_ns}\n")


def capture(folder: Path, bus: Bus, frames: int, suffix: str) -> Path:
    """The file, which is written unless it is newer than this script."""
    path = folder / f"{bus.name.lower()}-{frames}{suffix}"
    if not path.exists() or path.stat().st_mtime < Path(__file__).stat().st_mtime:
        part = path.with_suffix(".part")
        (write_vcd if suffix == ".vcd" else write_session)(part, bus, frames)
        part.rename(path)
    return path
