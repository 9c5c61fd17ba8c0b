/** Holds the page against the native program. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { nativeProgram } from "./browser";
import type { GivenFile, ShownFinding, User } from "./browser";

interface NativeReport {
    panel: string;
    lit: boolean;
    findings: (Omit<ShownFinding, "isConsequence"> & { follows_from?: number })[];
}

export interface NativeRun {
    /** There is neither if the input was refused. */
    report?: NativeReport;
    png?: Buffer;
    printed: string;
    written: string;
    complaints: string;
}

/** Runs the program in a folder that has the files. `output` names a file that it writes there. */
export function runNatively(files: GivenFile[], words: string[], output?: string): NativeRun {
    const folder = mkdtempSync(join(tmpdir(), "oledemu-web-"));
    try {
        for (const { name, content } of files) {
            mkdirSync(dirname(join(folder, name)), { recursive: true });
            writeFileSync(join(folder, name), content);
        }
        const outputs = words[0] === "run" ? ["--json", ".json", "--png", ".png"] : [];
        const run = spawnSync(nativeProgram, [...words, ...outputs], {
            cwd: folder,
            encoding: "utf8",
            maxBuffer: 1 << 28,
        });
        assert.ok(run.status !== null && run.status <= 2, run.stderr);
        const written = output ? readFileSync(join(folder, output), "utf8") : "";
        const texts = { written, printed: run.stdout, complaints: run.stderr };
        if (run.status === 2 || !outputs.length) return texts;
        const report = JSON.parse(readFileSync(join(folder, ".json"), "utf8")) as NativeReport;
        return { ...texts, report, png: readFileSync(join(folder, ".png")) };
    } finally {
        rmSync(folder, { recursive: true });
    }
}

/** The page must show the same panel, findings and pixels, or refuse the input in the same words. */
export async function assertSame(user: User, { report, png, complaints }: NativeRun): Promise<void> {
    if (!report || !png) {
        assert.equal(
            await user.text(".notice.error p"),
            complaints
                .split(/^oledemu: /m)
                .at(-1)
                ?.trimEnd(),
        );
        return;
    }
    assert.equal(await user.text(".notice.error p"), "");
    assert.equal((await user.text("#description")).split(" · ")[0], report.panel);
    const findings = report.findings.map(({ rule, severity, message, fix, follows_from }) => {
        return { rule, severity, message, fix, isConsequence: follows_from !== undefined };
    });
    assert.deepEqual(await user.findings(), findings);
    assert.equal(await user.savedPixels(), await user.pixelsOf(png));
}
