import assert from "node:assert/strict";
import { test } from "node:test";
import { printedBy, run } from "./support";

const imports = "import time, machine, micropython\nfrom machine import Pin, Timer\n";

const endlessLoops = {
    "calls nothing": "while True: pass",
    sleeps: "while True: time.sleep(0.01)",
    "catches everything": "while True:\n try:\n  while True: time.sleep_ms(1)\n except: pass\n finally: print('no')",
    "is in a generator": "def g():\n while True: yield 1\nmax(g())",
    "is in a handler": "def h(_):\n while True: pass\nTimer(period=1, callback=h)\nwhile True: pass",
    "has interrupts disabled": "machine.disable_irq()\nwhile True: pass",
    "waits for input": "input()\nprint('no')",
    "polls nothing": "import select\nselect.poll().poll()\nprint('no')",
    "is a task": "import asyncio\nasync def t():\n while True: await asyncio.sleep(0)\nasyncio.run(t())",
};

for (const [name, loop] of Object.entries(endlessLoops)) {
    test(`an endless loop that ${name} ends at the time given`, async () => {
        const outcome = await run(imports + loop, "--for 50ms");
        assert.deepEqual([outcome.error, outcome.printed], [undefined, ""]);
        assert.match(outcome.recording, /^at 50ms\n$/m);
    });
}

test("the clocks follow virtual time, and the ticks wrap", async () => {
    const script = `${imports}
import utime
start = time.ticks_us()
time.sleep(1); utime.sleep_ms(200); time.sleep_us(30000)
print(time.ticks_diff(time.ticks_us(), start) // 1000, time.localtime()[:6])
machine.RTC().datetime((2024, 2, 28, 0, 23, 59, 30, 0))
time.sleep(1080)
print(time.ticks_us() // 1000000, time.ticks_ms() // 1000, machine.RTC().datetime()[:6])
try:
    time.sleep_ms(0.5)
except TypeError:
    print("TypeError")`;
    // 2^30 microseconds are 1073.7 seconds. 29 February 2024 was a Thursday, which is day 3.
    assert.deepEqual(await printedBy(script, "--for 1h"), [
        "1230 (2021, 1, 1, 0, 0, 1)",
        "7 1081 (2024, 2, 29, 3, 0, 17)",
        "TypeError",
    ]);
});

test("timers run during a sleep, during a busy loop, and after the script has ended", async () => {
    const script = `${imports}
def show(name):
    return lambda _: print(name, time.ticks_ms())
periodic = Timer(0, freq=100, callback=show("periodic"))
time.sleep_ms(15)
while time.ticks_ms() < 25: pass
Timer(0).deinit()
Timer(mode=Timer.ONE_SHOT, period=100, callback=lambda _: micropython.schedule(show("once"), None))`;
    assert.deepEqual(await printedBy(script), ["periodic 10", "periodic 20", "once 125"]);
});

test("a handler runs once for each interrupt, wherever that finds the script", async () => {
    const script = `${imports}
calls = []
Timer(period=1, callback=calls.append)
while time.ticks_ms() < 300:
    for _ in range(len(calls) % 7): pass
    time.sleep_us(500)
print(299 <= len(calls) <= 300)`;
    assert.deepEqual(await printedBy(script, "--for 400ms"), ["True"]);
});

test("--input moves pins, which interrupt unless that is disabled", async () => {
    const script = `${imports}
button = Pin(14, Pin.IN, Pin.PULL_UP)
button.irq(lambda pin: print(pin.value(), time.ticks_ms()), Pin.IRQ_FALLING | Pin.IRQ_RISING)
print(button(), Pin(15, Pin.IN)(), machine.ADC(Pin(26)).read_u16(), machine.Signal(button, invert=True)())
time.sleep_ms(200)
state = machine.disable_irq()
time.sleep_ms(200)
machine.enable_irq(state)`;
    const inputs = "--input 14=0@100ms+50ms --input GP14=0@300ms --input 26=1.65V";
    assert.deepEqual(await printedBy(script, inputs), ["1 0 32767 0", "0 100", "1 150", "0 400"]);
});

test("asyncio runs on virtual time", async () => {
    const script = `${imports}
import uasyncio as asyncio
flag = asyncio.ThreadSafeFlag()
async def after(ms):
    await asyncio.sleep_ms(ms)
    return time.ticks_ms() // 10
async def busy():
    while True: await asyncio.sleep_ms(5)
async def main():
    asyncio.create_task(busy())
    print(await asyncio.gather(after(300), after(100)))
    try:
        await asyncio.wait_for(after(5000), 0.2)
    except asyncio.TimeoutError:
        print("timeout", time.ticks_ms() // 10)
    Timer(mode=Timer.ONE_SHOT, period=100, callback=lambda _: flag.set())
    await flag.wait()
    return time.ticks_ms() // 10
print(asyncio.run(main()))
async def stop():
    await after(100)
    loop.stop()
loop = asyncio.get_event_loop()
loop.create_task(stop())
loop.run_forever()
print(time.ticks_ms() // 10)`;
    assert.deepEqual(await printedBy(script), ["[30, 10]", "timeout 50", "60", "70"]);
});

test("two runs go the same way", async () => {
    const script = "import os, random, time\nprint(random.random(), os.urandom(4), time.time_ns(), time.ticks_us())";
    assert.deepEqual(await printedBy(script), await printedBy(script));
});
