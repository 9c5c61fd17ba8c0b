/** Times the page against the native program, and prints a table for docs/web.md: bench.mjs FOLDER [CAPTURE...]
 *
 * The captures are those of `make bench`, which are kept in FOLDER, and any that are named. Both programs are timed by
 * the clock on the wall and take turns, so that other load slows both. The best run of each counts. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { User, launch, nativeProgram, pagePath } from "../../tests/web/browser";

const runs = 9;

function benchCaptures(folder: string): string[] {
    const program = `import sys, pathlib, waveforms as w
for suffix in ".sr", ".vcd":
    for bus in w.I2C, w.SPI:
        print(w.capture(pathlib.Path(sys.argv[1]), bus, 200, suffix))`;
    mkdirSync(folder, { recursive: true });
    const options = { cwd: "scripts/bench", encoding: "utf8" } as const;
    return execFileSync("python3", ["-B", "-c", program, resolve(folder)], options)
        .trim()
        .split("\n");
}

function nativeMs(verb: string, path: string): number {
    const start = performance.now();
    const { status } = spawnSync(nativeProgram, [verb, path], { stdio: "ignore" });
    if (status !== 0 && status !== 1) throw new Error(`oledemu ${verb} cannot use ${path}`);
    return performance.now() - start;
}

/** The page measures from when it has the file until the glass and the findings are drawn, and then the commands. */
function pageMs(user: User, name: "verdict" | "commands"): Promise<number> {
    return user.page.evaluate((measure) => performance.getEntriesByName(measure).at(-1)?.duration ?? NaN, name);
}

function cell(page: number[], native: number[]): string {
    const [pageBest, nativeBest] = [Math.min(...page), Math.min(...native)];
    return `${(pageBest / nativeBest).toFixed(1)} (${pageBest.toFixed(0)} ms, ${nativeBest.toFixed(0)} ms)`;
}

const [folder = "build/bench", ...named] = process.argv.slice(2);
const captures = [...benchCaptures(folder), ...named];
const browser = await launch();
console.log(`The page has ${statSync(pagePath).size} bytes. Chromium ${browser.version()}.\n`);
console.log(
    "| Capture | Glass and findings, against `run` | With the commands, against `decode` | First run in a new tab |",
);
console.log("|---|---|---|---|");
for (const path of captures) {
    const user = await User.arrive(browser);
    const times: Record<"run" | "decode" | "verdict" | "commands", number[]> = {
        run: [],
        decode: [],
        verdict: [],
        commands: [],
    };
    for (let run = 0; run < runs; run++) {
        await user.choose(path);
        if (await user.text(".notice.error")) throw new Error(await user.text(".notice.error"));
        for (const name of ["verdict", "commands"] as const) times[name].push(await pageMs(user, name));
        for (const verb of ["run", "decode"] as const) times[verb].push(nativeMs(verb, path));
    }
    const cells = [cell(times.verdict, times.run), cell(times.commands, times.decode)];
    console.log(`| ${basename(path)} | ${cells.join(" | ")} | ${times.verdict[0]?.toFixed(0) ?? ""} ms |`);
    await user.leave();
}
await browser.close();
