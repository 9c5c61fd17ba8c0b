import assert from "node:assert/strict";
import { test } from "node:test";
import { assertShowsDrawing, drawing, faultsOf, printedBy, run } from "./support";

const imports = "from machine import *\nfrom ssd1306 import *\nimport time\n";
const onSpi = (port: string) => `${imports}oled = SSD1306_SPI(128, 64, ${port}, Pin(4), Pin(2), Pin(5))${drawing}`;
const rulesOf = (outcome: Parameters<typeof faultsOf>[0]) => faultsOf(outcome).map((finding) => finding.rule);

const bitBangedSpi = `
class Port:
    sck, mosi = Pin(18, Pin.OUT), Pin(23, Pin.OUT)
    def write(self, data):
        for byte in data:
            for bit in range(7, -1, -1):
                self.mosi(byte >> bit & 1)
                self.sck(1)
                self.sck(0)
`;

for (const port of ["I2C(0)", "I2C(-1, Pin(5), Pin(4))", "SoftI2C(scl=Pin(22), sda=Pin(21), freq=1000000)"]) {
    test(`the glass shows what is drawn through ${port}`, async () => {
        const outcome = await run(`${imports}oled = SSD1306_I2C(128, 64, ${port})${drawing}`);
        assertShowsDrawing(outcome);
        assert.equal(outcome.wiring, "I2C");
    });
}

for (const port of [
    "SPI(1, 10 * 1024 * 1024, sck=Pin(18), mosi=Pin(23))",
    "SPI(1, polarity=1, phase=1, sck=Pin(18), mosi=Pin(23))",
    "SoftSPI(sck=Pin(18), mosi=Pin(23), miso=Pin(19))",
    "Port()",
]) {
    test(`the pins are found, and the glass shows what is drawn, through ${port}`, async () => {
        const outcome = await run(imports + (port === "Port()" ? bitBangedSpi : "") + onSpi(port));
        assertShowsDrawing(outcome);
        assert.match(outcome.wiring, /^4-wire SPI, sck=18 mosi=23 cs=5 dc=4 res=2,/);
    });
}

test("I2C that the script makes by moving pins is acknowledged", async () => {
    const script = `${imports}
scl, sda = Pin(5, Pin.OPEN_DRAIN, value=1), Pin(4, Pin.OPEN_DRAIN, value=1)
def clock(level):
    sda(level); scl(1); seen = sda(); scl(0)
    return seen
class Port:
    def writevto(self, address, parts):
        sda(0); scl(0)
        for byte in bytes([address << 1]) + parts[0] + parts[1]:
            for bit in range(7, -1, -1): clock(byte >> bit & 1)
            assert clock(1) == 0
        sda(0); scl(1); sda(1)
oled = SSD1306_I2C(128, 64, Port())${drawing}`;
    assertShowsDrawing(await run(script, "--pins scl=5,sda=4 --for 3s"));
});

test("words of 9 bits are 3-wire SPI", async () => {
    const script = `${imports}
from array import array
spi, cs = SPI(0, bits=9), Pin(5, Pin.OUT, value=1)
class ThreeWire(SSD1306):
    def send(self, is_data, payload):
        cs(0); spi.write(array("H", [is_data << 8 | byte for byte in payload])); cs(1)
oled = ThreeWire(128, 64, False)${drawing}`;
    const outcome = await run(script);
    assertShowsDrawing(outcome);
    assert.match(outcome.wiring, /^3-wire SPI/);
});

test("older drivers make the START and the STOP themselves", async () => {
    const script = `${imports}
class Old(SSD1306_I2C):
    def send(self, is_data, payload):
        self.i2c.start()
        assert self.i2c.write(bytes([0x78, 0x40 * is_data])) == 2
        self.i2c.write(payload)
        self.i2c.stop()
oled = Old(128, 64, SoftI2C(Pin(5), Pin(4)))${drawing}`;
    assertShowsDrawing(await run(script));
});

test("another device on SPI, and an LED, are not taken for the display", async () => {
    const others = `${imports}
card, select, led = SPI(1, sck=Pin(18), mosi=Pin(23)), Pin(9, Pin.OUT, value=1), Pin("LED", Pin.OUT)
select(0); card.write(b"\\x40\\x00\\x00\\x00\\x00\\x95" * 4); select(1)
Timer(period=100, callback=lambda _: led.toggle())
`;
    assertShowsDrawing(await run(others + onSpi("card")));
    assertShowsDrawing(await run(`${others}oled = SSD1306_I2C(128, 64, I2C(0))${drawing}`));
});

test("the reset pin of a module on I2C is found", async () => {
    const script = `${imports}
res = Pin(16, Pin.OUT, value=0); time.sleep_ms(1); res.on(); time.sleep_ms(1)
oled = SSD1306_I2C(128, 64, I2C(0))${drawing}`;
    const outcome = await run(script);
    assertShowsDrawing(outcome);
    assert.match(outcome.wiring, /^I2C, res=16/);
});

test("--pins names what the traffic cannot show", async () => {
    const script = `${imports}Pin(4, Pin.OUT); Pin(7, Pin.OUT); SPI(0).write(b"\\x55\\x56")`;
    await assert.rejects(run(script), /which pin is D\/C#\. Its outputs are 4, 7\./);
    assert.match((await run(script, "--pins dc=GP4")).recording, /^cmd 55 56/m);

    const heldInReset = await run(`${onSpi("SPI(0)")}Pin(2).off()`, "--pins dc=4,cs=5,res=2");
    assert.match(heldInReset.recording, /pins res=0 .*\nat 2s\n$/);
    assert.match((await run(onSpi("SPI(0)"), "--pins res=9")).warnings.join(), /pin 9, but the script does not use/);
});

test("a CS# that never falls is found", async () => {
    const script = `${imports}Pin(6, Pin.OUT, value=1)\n${onSpi("SPI(0)")}`;
    const outcome = await run(script, "--pins dc=4,cs=6");
    assert.match(faultsOf(outcome)[0]?.message ?? "", /only while CS# is high/);
});

test("a wrong SPI mode and too fast a clock are found", async () => {
    const pins = "--panel ssd1306-128x64 --pins dc=4,cs=5,res=2";
    assert.notDeepEqual(rulesOf(await run(onSpi("SPI(0, phase=1)"), pins)), []);
    assert.ok(rulesOf(await run(onSpi("SPI(0, 20000000)"), pins)).includes("timing.clock-cycle"));
});

test("a scan finds the display, and a NACK raises the port's own OSError", async () => {
    const script = `${imports}
for i2c in I2C(0), SoftI2C(Pin(5), Pin(4)):
    print(i2c.scan())
    for call in lambda: i2c.writeto(0x50, b"a"), lambda: i2c.readfrom_mem(0x76, 0xD0, 1):
        try:
            call()
        except OSError as error:
            print(error.errno)
print(i2c.writeto(0x3C, b"\\x00\\xAE"))`;
    const [EIO, ENODEV] = ["5", "19"];
    assert.deepEqual(await printedBy(script), ["[60]", EIO, EIO, "[60]", ENODEV, ENODEV, "2"]);
    assert.deepEqual((await printedBy(script, "", { board: "esp32" })).slice(1, 3), [ENODEV, ENODEV]);
    assert.deepEqual(await printedBy(`${imports}print(I2C(0).scan())`, "--address 3D"), ["[61]"]);
    assert.deepEqual(await printedBy(`${imports}print(I2C(0).scan(), I2C(1, Pin(7)).scan())`, "--pins scl=7"), [
        "[] [60]",
    ]);
});

test("a script that looks on I2C for a display on SPI is told so", async () => {
    const { warnings } = await run(`${imports}I2C(0).writeto(0x3C, b"a")`, "--panel ssd1306 --bus spi4");
    assert.deepEqual(warnings, ["nothing answers at I2C address 3C; the display is on 4-wire SPI"]);
});

test("a read gives the SH1106's status, whose bit 6 says that the display is off", async () => {
    const script = `${imports}
i2c = I2C(0)
for command in 0xAE, 0xAF:
    i2c.writeto(0x3C, bytes([0, command]))
    print(i2c.readfrom_mem(0x3C, 0, 1)[0] & 0x40)`;
    assert.deepEqual(await printedBy(script, "--panel sh1106-128x64"), ["64", "0"]);
});

test("the touch controller answers beside a display on SPI, and interrupts", async () => {
    const script = `${onSpi("SPI(0)")}
i2c = I2C(0)
time.sleep_ms(400)
print(hex(i2c.readfrom_mem(0x38, 0xA8, 1)[0]))
def on_touch(pin):
    count, _, x, _, y = i2c.readfrom_mem(0x38, 2, 5)
    print(count, x, y, time.ticks_ms() // 100)
    pin.irq(None)
Pin(6, Pin.IN).irq(on_touch, Pin.IRQ_FALLING)`;
    const printed = await printedBy(script, "--panel rex012864a --pins int=6 --touch 100,20@1s");
    assert.deepEqual(printed.slice(1), ["0x11", "1 100 20 10"]);
});

test("a finding leads back to the line of the script", async () => {
    const script = `
from machine import I2C
i2c = I2C(0)
def send(*values):
    i2c.writeto(0x3C, bytes((0,) + values))
def init(width, height=64, *, contrast=1):
    try:
        send(0x8D, 0x14)
        send(0xA8, 0x05)
    finally:
        send(0xAF)
${"\n".repeat(300)}init(128)`;
    const outcome = await run(script, "--panel ssd1306-128x64");
    const lines = outcome.recording.split("\n");
    const line = lines.findIndex((text) => text.includes("A8 05")) + 1;
    assert.equal(lines[line - 1], "i2c 3C 00 A8 05  # main.py:311 > main.py:8 > main.py:4");
    assert.ok(faultsOf(outcome).some((finding) => finding.line === line));
    assert.deepEqual(outcome.placeOf(line), { file: "main.py", line: 8 });
});

for (const [bus, display] of Object.entries({
    I2C: "SSD1306_I2C(128, 64, I2C(0))",
    SPI: "SSD1306_SPI(128, 64, SPI(0, 400000), Pin(4), Pin(2), Pin(5))",
})) {
    test(`a frame that the end of the run cuts short is left out, on ${bus}`, async () => {
        const script = `${imports}
oled = ${display}
def show():
    for page in range(8):
        oled.command(0x21, 0, 127, 0x22, page, page)
        oled.send(True, oled.buffer[128 * page:128 * page + 128])
        time.sleep_ms(1)
oled.show = show${drawing}oled.fill(1)
time.sleep_ms(1000 - time.ticks_ms())
oled.show()`;
        assertShowsDrawing(await run(script, "--for 1012ms"));
    });
}

test("a command that the end of the run cuts short is no fault, but one that the script leaves unfinished is", async () => {
    const script = `${imports}oled = SSD1306_I2C(128, 64, I2C(0))
time.sleep_ms(100 - time.ticks_ms())
oled.i2c.writeto(0x3C, b"\\x80\\x81")
time.sleep_ms(5)`;
    assert.deepEqual(rulesOf(await run(script, "--for 102ms")), []);
    assert.ok(rulesOf(await run(script)).includes("command.incomplete"));
});
