"""machine.I2C, SoftI2C, SPI and SoftSPI. A write or a read is one call of the host, so no handler interrupts it."""
from errno import EIO, ENODEV
from micropython import pystack_use
from uctypes import addressof, bytearray_at
from _host import platform, transfer_i2c, write_spi
from _pins import gpio_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What a board reaches when it moves the pins in software.
_FASTEST_SOFT_I2C_HZ = 400000
_FASTEST_SOFT_SPI_HZ = 500000

# The SPI port divides this by a whole number, as the ESP32's does.
_SPI_SOURCE_HZ = 80000000

# In place of an address: the transfer that is under way goes on.
_GOES_ON = -1


def _size_of(buffer: "Any") -> int:
    """In bytes, also for an array of wider items."""
    return len(buffer) if isinstance(buffer, (bytes, bytearray)) else len(bytes(memoryview(buffer)))


def _check_writable(buffer: object) -> None:
    if isinstance(buffer, (bytes, str)):
        raise TypeError("object with buffer protocol required")


def _checked_rate(name: str, rate: int) -> int:
    if not isinstance(rate, int):
        raise TypeError("can't convert %s to int" % type(rate).__name__)
    if rate <= 0:
        raise ValueError("invalid " + name)
    return rate


class I2C:
    _fastest_hz = 5000000
    _has_started = _is_acknowledged = False

    def __init__(self, id: object = 0, scl: object = None, sda: object = None, *, freq: int = 400000,
                 timeout: int = 50000) -> None:
        self._id = id
        self._scl = gpio_of("I2C%s.SCL" % id if scl is None else scl)
        self._sda = gpio_of("I2C%s.SDA" % id if sda is None else sda)
        self.init(freq=freq)

    def __repr__(self) -> str:
        return "%s(%s, freq=%d)" % (type(self).__name__, self._id, self._hz)

    def init(self, scl: object = None, sda: object = None, *, freq: int = 400000, timeout: int = 50000) -> None:
        self._scl = self._scl if scl is None else gpio_of(scl)
        self._sda = self._sda if sda is None else gpio_of(sda)
        self._hz = min(_checked_rate("freq", freq), self._fastest_hz)

    def deinit(self) -> None:
        pass

    def _is_answered(self, address: int, buffer: object, read: bool, stop: bool) -> bool:
        return transfer_i2c(pystack_use(), addressof(buffer), _size_of(buffer), address, read, bool(stop),
                            self._scl, self._sda, self._hz)

    def _transfer(self, address: int, buffer: object, read: bool, stop: bool) -> int:
        if not self._is_answered(address & 0x7F, buffer, read, stop):
            raise OSError(EIO if platform == "rp2" and self._id != -1 and _size_of(buffer) else ENODEV)
        return _size_of(buffer)

    def scan(self) -> "list[int]":
        return [address for address in range(0x08, 0x78) if self._is_answered(address, b"", False, True)]

    def writeto(self, addr: int, buf: object, stop: bool = True) -> int:
        return self._transfer(addr, buf, False, stop)

    def writevto(self, addr: int, vector: "list[Any]", stop: bool = True) -> int:
        return self._transfer(addr, b"".join([bytes(memoryview(part)) for part in vector]), False, stop)

    def readfrom_into(self, addr: int, buf: object, stop: bool = True) -> None:
        _check_writable(buf)
        self._transfer(addr, buf, True, stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        buffer = bytearray(nbytes)
        self._transfer(addr, buffer, True, stop)
        return bytes(buffer)

    @staticmethod
    def _register(memaddr: int, addrsize: int) -> bytes:
        if addrsize % 8 or addrsize > 32:
            raise ValueError("invalid addrsize")
        return (memaddr & ((1 << addrsize) - 1)).to_bytes(addrsize // 8, "big")

    def writeto_mem(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        self._transfer(addr, self._register(memaddr, addrsize) + bytes(memoryview(buf)), False, True)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: object, *, addrsize: int = 8) -> None:
        _check_writable(buf)
        self._transfer(addr, self._register(memaddr, addrsize), False, False)
        self._transfer(addr, buf, True, True)

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        buffer = bytearray(nbytes)
        I2C.readfrom_mem_into(self, addr, memaddr, buffer, addrsize=addrsize)
        return bytes(buffer)

    # Older drivers make the START and the STOP themselves, and send the address as a byte.

    def start(self) -> None:
        self._has_started = True

    def stop(self) -> None:
        self._has_started = False
        self._is_answered(_GOES_ON, b"", False, True)

    def write(self, buf: "Any") -> int:
        data = bytes(memoryview(buf))
        is_first = bool(self._has_started and data)
        if is_first:
            self._has_started = False
            self._is_acknowledged = self._is_answered(data[0] >> 1, b"", bool(data[0] & 1), False)
        if not self._is_acknowledged:
            return 0
        self._is_answered(_GOES_ON, data[is_first:], False, False)
        return len(data)

    def readinto(self, buf: object, nack: bool = True) -> None:
        _check_writable(buf)
        self._is_answered(_GOES_ON, buf, True, False)


class SoftI2C(I2C):
    _fastest_hz = _FASTEST_SOFT_I2C_HZ

    def __init__(self, scl: object, sda: object, *, freq: int = 400000, timeout: int = 50000) -> None:
        I2C.__init__(self, -1, scl, sda, freq=freq)


class SPI:
    MSB, LSB = 0, 1
    _default_hz = 1000000

    def __init__(self, id: object = -1, *arguments: "Any", **keywords: "Any") -> None:
        self._id, self._hz, self._polarity, self._phase, self._bits, self._firstbit = id, self._default_hz, 0, 0, 8, 0
        self._sck, self._mosi = (gpio_of(keywords.get(role) if keywords.get(role) is not None else
                                         "SPI%s.%s" % (id, role.upper())) for role in ("sck", "mosi"))
        SPI.init(self, *arguments, **keywords)

    def __repr__(self) -> str:
        return "%s(%s, baudrate=%d, polarity=%d, phase=%d, bits=%d)" % (
            type(self).__name__, self._id, self._hz, self._polarity, self._phase, self._bits)

    def _real_rate(self, rate: int) -> int:
        if self._id == -1:
            return min(rate, _FASTEST_SOFT_SPI_HZ)
        return _SPI_SOURCE_HZ // -(-_SPI_SOURCE_HZ // rate)

    def init(self, baudrate: "int | None" = None, polarity: "int | None" = None, phase: "int | None" = None,
             bits: "int | None" = None, firstbit: "int | None" = None, *, sck: object = None, mosi: object = None,
             miso: object = None) -> None:
        if bits is not None and not 4 <= bits <= 16:
            raise ValueError("invalid bits")
        self._hz = self._hz if baudrate is None else self._real_rate(_checked_rate("baudrate", baudrate))
        self._polarity = self._polarity if polarity is None else polarity & 1
        self._phase = self._phase if phase is None else phase & 1
        self._bits = bits or self._bits
        self._firstbit = self._firstbit if firstbit is None else firstbit
        self._sck = self._sck if sck is None else gpio_of(sck)
        self._mosi = self._mosi if mosi is None else gpio_of(mosi)
        SPI.write(self, b"")

    def deinit(self) -> None:
        pass

    def write(self, buf: object) -> None:
        write_spi(pystack_use(), addressof(buf), _size_of(buf), self._sck, self._mosi, self._hz,
                  2 * self._polarity + self._phase, self._bits, self._firstbit == SPI.LSB)

    # The module has no data output on SPI, so every byte that is read is 0.

    def read(self, nbytes: int, write: int = 0) -> bytes:
        SPI.write(self, bytes([write & 0xFF]) * nbytes)
        return bytes(nbytes)

    def readinto(self, buf: "Any", write: int = 0) -> None:
        SPI.write_readinto(self, bytes([write & 0xFF]) * _size_of(buf), buf)

    def write_readinto(self, write_buf: object, read_buf: "Any") -> None:
        _check_writable(read_buf)
        if _size_of(write_buf) != _size_of(read_buf):
            raise ValueError("buffers must be the same length")
        SPI.write(self, write_buf)
        bytearray_at(addressof(read_buf), _size_of(read_buf))[:] = bytes(_size_of(read_buf))


class SoftSPI(SPI):
    _default_hz = _FASTEST_SOFT_SPI_HZ

    def __init__(self, *arguments: "Any", **keywords: "Any") -> None:
        if any(keywords.get(role) is None for role in ("sck", "mosi", "miso")):
            raise ValueError("must specify all of sck/mosi/miso")
        SPI.__init__(self, -1, *arguments, **keywords)
