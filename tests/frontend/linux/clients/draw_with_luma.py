"""Draws on a luma.oled device, and leaves the picture there. Arguments: the device, and i2c, spi or bitbang."""
import sys

import gpiod
from luma.core.interface import serial
from luma.oled import device
from PIL import Image


class Gpios:
    """What luma needs of RPi.GPIO, over libgpiod."""
    LOW, HIGH, OUT = 0, 1, None

    def __init__(self):
        self.chip = gpiod.Chip("gpiochip0")
        self.gpios = {}

    def setup(self, pin, direction):
        self.gpios[pin] = self.chip.get_line(pin)
        self.gpios[pin].request(consumer="luma", type=gpiod.LINE_REQ_DIR_OUT)

    def output(self, pin, value):
        self.gpios[pin].set_value(1 if value else 0)


name, bus = sys.argv[1:]
waits = {"reset_hold_time": 0.001, "reset_release_time": 0.001}
port = {"i2c": serial.i2c,
        "spi": lambda: serial.spi(gpio=Gpios(), bus_speed_hz=4000000, **waits),
        "bitbang": lambda: serial.bitbang(Gpios(), SCLK=11, SDA=10, CE=8, DC=24, RST=25, **waits)}[bus]()
oled = getattr(device, name)(port)
oled.persist = True
image = Image.new(oled.mode, oled.size)
for y in range(oled.height):
    for x in range(oled.width):
        gray = (x // 8 + y // 32) % 16 * 16 + 8
        image.putpixel((x, y), (x * x + 3 * y) % 7 < 3 if oled.mode == "1" else (gray, gray, gray))
oled.display(image)
