/** The examples that the page starts from. They are the files in examples/. */
import brokenInit from "../../../examples/broken-init.c";
import hello from "../../../examples/hello.oled";
import script from "../../../examples/micropython/main.py";
import driver from "../../../examples/micropython/ssd1306.py";
import weather from "../../../examples/weather.sr";
import { noSettings } from "./work";
import type { TextFile, Work } from "./work";

/** Most scripts import this driver, so a script always has it, unless the user gives another. */
export function usualDriver(): TextFile {
    return { name: "ssd1306.py", text: driver };
}

export const examples = {
    "Init code with two mistakes": (): Work => ({
        mode: "code",
        settings: noSettings(),
        files: [{ name: "paste", text: brokenInit.replace(/^\/\*.*?\*\//s, introduction) }],
    }),
    "A trace of a correct start": (): Work => ({
        mode: "code",
        settings: noSettings(),
        files: [{ name: "paste", text: hello }],
    }),
    "A capture from a logic analyser": (): Work => ({
        mode: "capture",
        settings: { ...noSettings(), panel: "vgm128064c9a06", isFromExample: true },
        files: [],
        capture: { path: "weather.sr", files: [{ name: "weather.sr", content: new Blob([weather]) }] },
    }),
    "A MicroPython script": (): Work => ({
        mode: "script",
        settings: noSettings(),
        files: [{ name: "main.py", text: script }, usualDriver()],
    }),
};

const introduction = `/* This init for a 128x64 SSD1306 board has two mistakes.
 * Change it, apply the fix, or paste your own code over it.
 */`;
