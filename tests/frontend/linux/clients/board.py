"""A small SSD1306 driver on python3-spidev, python3-libgpiod and /dev/i2c-1, for the tests to build on."""
import fcntl
import os
import time

import gpiod
import spidev

I2C_SLAVE = 0x0703
INIT = [0xAE, 0x20, 0x00, 0xA1, 0xC8, 0x8D, 0x14, 0xAF]
CARD = [sum(((x * x + 3 * (8 * page + bit)) % 7 < 3) << bit for bit in range(8))
        for page in range(8) for x in range(128)]
CHIP = gpiod.Chip("gpiochip0")


def i2c(address=0x3C):
    bus = os.open("/dev/i2c-1", os.O_RDWR)
    fcntl.ioctl(bus, I2C_SLAVE, address)
    return bus


def output(name):
    gpio = CHIP.find_line(name) if isinstance(name, str) else CHIP.get_line(name)
    gpio.request(consumer="test", type=gpiod.LINE_REQ_DIR_OUT)
    return gpio


def spi(**settings):
    port = spidev.SpiDev(0, 0)
    for name, value in settings.items():
        setattr(port, name, value)
    return port


def draw_on_spi(port, dc=24, res=25, pulse_s=0.001, init=INIT):
    dc, res = output(dc), output(res)
    res.set_value(1)
    res.set_value(0)
    if pulse_s:
        time.sleep(pulse_s)
    res.set_value(1)
    time.sleep(0.001)
    port.writebytes(init)
    dc.set_value(1)
    port.xfer2(list(CARD))


def touched_at(bus):
    os.write(bus, b"\x02")
    count, _, x, _, y = os.read(bus, 5)
    return f"{x},{y}" if count else None
