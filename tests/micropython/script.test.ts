import assert from "node:assert/strict";
import { test } from "node:test";
import { printedBy, run } from "./support";

async function errorOf(script: string, files = {}): Promise<string> {
    const { error } = await run(script, "", { files });
    return `${error?.file ?? ""}:${error?.line ?? ""}: ${error?.message ?? ""}`;
}

test("an error has its file and line, wherever it is raised", async () => {
    assert.equal(await errorOf("x = 1\nif x\n"), "main.py:2: SyntaxError: invalid syntax");
    assert.equal(
        await errorOf("import a", { "lib/a.py": "\n\n[][0]" }),
        "lib/a.py:3: IndexError: list index out of range",
    );
    assert.equal(await errorOf("\n\nmachine.I2C(0).writeto(1, b'a')"), "main.py:2: OSError: [Errno 5] EIO");
    assert.match(await errorOf("machine.Timer(period=500, callback=lambda _:\n 1 // 0)"), /^main.py:2: ZeroDivision/);
    assert.match(await errorOf("def f(): f()\nf()"), /^main.py:1: RuntimeError: /);
    assert.match(await errorOf("import sys\nsys.exit(3)"), /^main.py:2: SystemExit: 3/);
    assert.match(await errorOf("machine.reset()"), /resets the board/);

    const task = "import asyncio\nasync def t(): 1 // 0\n";
    assert.match(await errorOf(`${task}asyncio.run(t())`), /^main.py:2: ZeroDivision/);
    assert.match(await errorOf(`${task}asyncio.create_task(t())\nasyncio.Loop.run_forever()`), /^main.py:2: Zero/);
});

test("a traceback has only the script's own lines", async () => {
    const { printed } = await run("print('é')\nmachine.Pin(None)");
    const traceback = 'Traceback (most recent call last):\n  File "main.py", line 2, in <module>\n';
    assert.equal(printed, `é\n${traceback}ValueError: invalid pin\n`);
});

test("boot.py runs first, and the files can be read and written", async () => {
    const files = { "boot.py": "booted = True", "data/a.bin": new Uint8Array([0, 255]) };
    const script = `
with open("log", "a") as log: log.write("x")
print(booted, __name__, open("/data/a.bin", "rb").read(), open("log").read())`;
    assert.deepEqual(await printedBy(script, "", { files }), ["True __main__ b'\\x00\\xff' x"]);
});

test("a source file may have a byte order mark and Windows line ends", async () => {
    const text = "\uFEFFif 1:\r\n    print('é')\r\n";
    const files = { "a.py": Buffer.from(text), "b.py": Buffer.from(text, "utf16le") };
    assert.deepEqual(await printedBy("\uFEFFimport a, b", "", { files }), ["é", "é"]);
});

test("a source file that is not UTF-8 gets a warning", async () => {
    const { warnings } = await run("import a", "--panel ssd1306", {
        files: { "a.py": Buffer.from("\nx = '°C'", "latin1") },
    });
    assert.deepEqual(warnings, [
        "a.py:2: this line is not UTF-8, so some of its letters are lost; save the file as UTF-8",
    ]);
});

test("native and viper functions run", async () => {
    const script = `
import micropython
@micropython.viper
def swap(buffer, count: int) -> int:
    words = ptr16(buffer)
    for i in range(count):
        words[i] = words[i] << 8 | words[i] >> 8
    return int(ptr8(buffer)[0])
class A:
    @micropython.native
    def f(self): return uint(-1)
data = bytearray(b"abcd")
print(swap(data, 2), data, A().f())`;
    assert.deepEqual(await printedBy(script), ["98 bytearray(b'badc') 4294967295"]);
});

test("the parts that lead nowhere can be set up, and a network is never there", async () => {
    const script = `
import dht, ds18x20, esp, esp32, micropython, neopixel, network, ntptime, onewire, rp2, sys, urequests
from machine import *
micropython.alloc_emergency_exception_buf(100); esp.osdebug(None); WDT(timeout=1).feed()
pwm = PWM(Pin(3), freq=50); pwm.duty_u16(9)
strip = neopixel.NeoPixel(Pin(4), 2); strip[1] = (1, 2, 3); strip.write()
wifi = network.WLAN(network.STA_IF); wifi.active(True); wifi.connect("a", "b")
print(pwm.freq(), pwm.duty_u16(), strip[1], wifi.isconnected(), UART(0, 9600).read(), mem32[4])
sensor, air = ds18x20.DS18X20(onewire.OneWire(Pin(5))), dht.DHT22(Pin(6))
air.measure()
print(sensor.read_temp(sensor.scan()[0]), air.humidity(), sys.platform, os.uname().sysname)
for call in ntptime.settime, lambda: urequests.get("x"):
    try: call()
    except OSError: print("OSError")`;
    const refusals = ["OSError", "OSError"];
    assert.deepEqual(await printedBy(script), ["50 9 (1, 2, 3) False None 0", "21.0 50.0 rp2 rp2", ...refusals]);
});

test("a script sees nothing of JavaScript", async () => {
    const script = "import js, _host\nprint(hasattr(js, 'Object'), hasattr(_host, 'seconds'))";
    assert.deepEqual(await printedBy(script), ["False False"]);
});

test("runs that are started together do not mix, and report their progress", async () => {
    const fractions: number[] = [];
    const onProgress = (fraction: number) => fractions.push(fraction);
    const sleeper = "import time\nfor _ in range(3): time.sleep(0.5)\nprint(1)";
    const both = await Promise.all([printedBy(sleeper, "", { onProgress }), printedBy("print(2)")]);
    assert.deepEqual(both, [["1"], ["2"]]);
    assert.deepEqual(fractions, [0.25, 0.5, 0.75]);
});
