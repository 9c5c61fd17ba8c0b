/* Runs scripts in this process, and has the native oledemu judge their recordings. */
import machine from "built/machine.wasm";
import micropython from "built/micropython.wasm";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { type Outcome, type Request, runScript } from "../../frontend/web/micropython/run";

export const oledemu = process.env.OLEDEMU ?? "build/oledemu";

const driver = readFileSync("examples/micropython/ssd1306.py");

/** The script is main.py, with the example's driver beside it. Its first line break is dropped. */
export function run(script: string, options = "", more: Partial<Request> = {}): Promise<Outcome> {
    return runScript(
        { machine, micropython },
        {
            ...more,
            files: { "main.py": script.replace(/^\n/, ""), "ssd1306.py": driver, ...more.files },
            main: "main.py",
            options: options.split(" ").filter(Boolean),
        },
    );
}

/** The lines that the script prints. It must not fail. */
export async function printedBy(script: string, options = "", more: Partial<Request> = {}): Promise<string[]> {
    const outcome = await run(script, options, more);
    assert.equal(outcome.error, undefined);
    return outcome.printed.split("\n").slice(0, -1);
}

function replay(outcome: Outcome, ...options: string[]): Buffer {
    const result = spawnSync(oledemu, ["run", "-", "--quiet", ...options], { input: outcome.recording });
    assert.ok(result.status === 0 || result.status === 1, result.stderr.toString());
    return result.stdout;
}

interface Finding {
    rule: string;
    severity: string;
    message: string;
    line?: number;
}

/** The errors and the warnings. */
export function faultsOf(outcome: Outcome): Finding[] {
    const { findings } = JSON.parse(replay(outcome, "--json", "-").toString()) as { findings: Finding[] };
    return findings.filter((finding) => finding.severity !== "note");
}

/** Draws on `oled`, and prints what framebuf holds, which is the picture to expect. */
export const drawing = `
oled.text("Hello", 3, 5)
oled.line(0, 63, 127, 20, 1)
oled.show()
print("".join(str(oled.pixel(x, y)) for y in range(64) for x in range(128)))
`;

export function assertShowsDrawing(outcome: Outcome): void {
    assert.equal(outcome.error, undefined);
    assert.deepEqual(faultsOf(outcome), []);
    const levels = replay(outcome, "--pixels", "-").subarray(-128 * 64);
    assert.match(outcome.printed, /1/);
    assert.equal(levels.map((level) => (level ? 1 : 0)).join(""), outcome.printed.trim().split("\n").at(-1));
}
