"""A small driver for the SSD1306. Its classes have the names and the arguments that most scripts expect."""
import framebuf
import time
from machine import I2C, SPI, Pin


class SSD1306(framebuf.FrameBuffer):  # type: ignore[misc]
    """Draw with the methods of FrameBuffer, and then call show()."""

    def __init__(self, width: int, height: int, external_vcc: bool) -> None:
        self.width, self.height = width, height
        self.buffer = bytearray(width * height // 8)
        super().__init__(self.buffer, width, height, framebuf.MONO_VLSB)
        self.poweroff()
        self.command(0xD5, 0x80)  # the clock
        self.command(0xA8, height - 1)  # the multiplex ratio
        self.command(0xD3, 0)  # no vertical offset
        self.command(0x40)  # the first row of RAM is at the top
        self.command(0xDA, 0x02 if width > 2 * height else 0x12)  # how the rows are wired
        self.command(0xD9, 0x22 if external_vcc else 0xF1)  # the pre-charge time
        self.command(0xDB, 0x30)  # the level of VCOMH
        self.command(0x20, 0)  # horizontal addressing
        self.command(0x8D, 0x10 if external_vcc else 0x14)  # the charge pump
        self.command(0xA4)  # show the RAM
        self.rotate(True)
        self.invert(False)
        self.contrast(0xCF)
        self.show()
        self.poweron()

    def send(self, is_data: bool, payload: "bytes | bytearray") -> None:
        raise NotImplementedError

    def command(self, *values: int) -> None:
        self.send(False, bytes(values))

    def write_cmd(self, value: int) -> None:
        self.command(value)

    def poweron(self) -> None:
        self.command(0xAF)

    def poweroff(self) -> None:
        self.command(0xAE)

    def contrast(self, level: int) -> None:
        self.command(0x81, level)

    def invert(self, is_inverted: bool) -> None:
        self.command(0xA7 if is_inverted else 0xA6)

    def rotate(self, is_upright: bool) -> None:
        self.command(*((0xA1, 0xC8) if is_upright else (0xA0, 0xC0)))

    def show(self) -> None:
        left = (128 - self.width) // 2  # a narrow glass is on the middle columns
        self.command(0x21, left, left + self.width - 1, 0x22, 0, self.height // 8 - 1)
        self.send(True, self.buffer)


class SSD1306_I2C(SSD1306):
    def __init__(self, width: int, height: int, i2c: I2C, addr: int = 0x3C, external_vcc: bool = False) -> None:
        self.i2c, self.addr = i2c, addr
        super().__init__(width, height, external_vcc)

    def send(self, is_data: bool, payload: "bytes | bytearray") -> None:
        self.i2c.writevto(self.addr, (b"\x40" if is_data else b"\x00", payload))


class SSD1306_SPI(SSD1306):
    def __init__(self, width: int, height: int, spi: SPI, dc: Pin, res: Pin, cs: Pin,
                 external_vcc: bool = False) -> None:
        self.spi, self.dc, self.cs = spi, dc, cs
        cs.init(Pin.OUT, value=1)
        dc.init(Pin.OUT, value=0)
        for level in (0, 1):
            res.init(Pin.OUT, value=level)
            time.sleep(0.001)
        super().__init__(width, height, external_vcc)

    def send(self, is_data: bool, payload: "bytes | bytearray") -> None:
        self.dc(is_data)
        self.cs(0)
        self.spi.write(payload)
        self.cs(1)
