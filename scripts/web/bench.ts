/** Times the page against the native program, and prints a table for docs/web.md: bench.mjs FOLDER [CAPTURE...]
 *
 * The captures are those of `make bench`, which are kept in FOLDER, and any that are named. The two programs take turns,
 * and the best run of each counts. CPU times are read from /proc, so this needs Linux. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Browser } from "playwright-core";
import { User, launch, nativeProgram, pagePath } from "../../tests/web/browser";

const runs = 5;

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

function nativeMs(verb: string, path: string): { wall: number; cpu: number } {
    const script = 'TIMEFORMAT="%R %U %S"; time "$@" >/dev/null 2>&1';
    const { status, stderr } = spawnSync("bash", ["-c", script, "-", nativeProgram, verb, path], { encoding: "utf8" });
    if (status !== 0 && status !== 1) throw new Error(`oledemu ${verb} cannot use ${path}`);
    const [wall = NaN, user = NaN, system = NaN] = stderr.split(" ").map((seconds) => 1000 * Number(seconds));
    return { wall, cpu: user + system };
}

/** The page measures from when it has the file until the glass and the findings are drawn. */
function verdictMs(user: User): Promise<number> {
    return user.page.evaluate(() => performance.getEntriesByName("verdict").at(-1)?.duration ?? NaN);
}

/** The CPU time that the page's workers have used so far. They do the unpacking too. */
async function workerMs(browser: Browser): Promise<number> {
    const session = await browser.newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    await session.detach();
    let total = 0;
    for (const { id } of processInfo.filter(({ type }) => type === "renderer")) {
        for (const thread of readdirSync(`/proc/${id}/task`)) {
            const read = (name: string) => readFileSync(`/proc/${id}/task/${thread}/${name}`, "utf8");
            if (read("comm").startsWith("DedicatedWorker")) total += parseInt(read("schedstat")) / 1e6;
        }
    }
    return total;
}

function cell(page: number[], native: number[]): string {
    const [pageBest, nativeBest] = [Math.min(...page), Math.min(...native)];
    return `${(pageBest / nativeBest).toFixed(1)} (${pageBest.toFixed(0)} ms, ${nativeBest.toFixed(0)} ms)`;
}

const [folder = "build/bench", ...named] = process.argv.slice(2);
const captures = [...benchCaptures(folder), ...named];
const browser = await launch();
const user = await User.arrive(browser);
console.log(`The page has ${statSync(pagePath).size} bytes. Chromium ${browser.version()}.\n`);
console.log("| Capture | Elapsed time, against `run` | CPU time with the commands, against `decode` |\n|---|---|---|");
for (const path of captures) {
    const times: Record<"verdict" | "run" | "worker" | "decode", number[]> = {
        verdict: [],
        run: [],
        worker: [],
        decode: [],
    };
    for (let run = 0; run < runs; run++) {
        const beforeMs = await workerMs(browser);
        await user.choose(path);
        times.worker.push((await workerMs(browser)) - beforeMs);
        if (await user.text(".notice.error")) throw new Error(await user.text(".notice.error"));
        times.verdict.push(await verdictMs(user));
        times.run.push(nativeMs("run", path).wall);
        times.decode.push(nativeMs("decode", path).cpu);
    }
    console.log(`| ${basename(path)} | ${cell(times.verdict, times.run)} | ${cell(times.worker, times.decode)} |`);
}
await browser.close();
