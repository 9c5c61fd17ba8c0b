#!/usr/bin/env node
/* The command for Node: runs a script, and writes the recording that `oledemu run` judges. */
import machine from "built/machine.wasm";
import micropython from "built/micropython.wasm";
import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync, writeSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { getSystemErrorMap, parseArgs } from "node:util";
import { addFolder } from "./folders";
import { type Files, runScript, UnusableError } from "./run";

declare const VERSION: string;

const exitStatus = { fine: 0, scriptFailed: 1, unusable: 2 };

const help = `usage: node oledemu-micropython.cjs [OPTION]... SCRIPT.py -o OUT.oled

Runs a MicroPython script against an emulated OLED module, and records what it sends.
The files in the script's folder are the board's files. Then 'oledemu run OUT.oled' shows the picture and the findings.

  -o, --output OUT.oled            The recording to write; - is standard output
  -p, --panel PANEL                The name of a panel or a chip, or a JSON file. Without it, the panel is guessed
      --for TIME                   Stop after this much emulated time. The default is 2s, or 1s after the last --input
      --library DIR                Put this folder's files in the board's /lib. It may be repeated
      --board NAME                 What the script is told that it runs on: pico (the default), esp32, esp8266 or pyboard
      --pins dc=4,cs=5,res=2       The pins that the module is on, in place of those that are found
      --bus BUS                    i2c, spi4, spi3, 8080 or 6800, in place of the one that is found
      --address 3C|3D              The I2C address. Without it, the first address that gets a payload is taken
      --rotate 0|180               180 says that the module is mounted upside down
      --input PIN=VALUE[@TIME[+TIME]]
                                   Set a level or a voltage, as in 14=0@1s+50ms or 26=1.5V. It may be repeated
      --touch X,Y@TIME[+TIME]      Touch the glass at that time, by default for 100ms. It may be repeated
  -q, --quiet                      Leave out what the script prints, and the wiring
  -h, --help                       Show this help
      --version                    Show the version

Exit status: 0 fine; 1 the script failed, and the recording shows what it did before; 2 unusable input or usage.
`;

/** The C code parses the values of these, as it does for the other commands. */
const machineOptions = {
    for: { type: "string", multiple: true },
    pins: { type: "string", multiple: true },
    bus: { type: "string", multiple: true },
    address: { type: "string", multiple: true },
    rotate: { type: "string", multiple: true },
    input: { type: "string", multiple: true },
    touch: { type: "string", multiple: true },
} as const;

const allOptions = {
    ...machineOptions,
    output: { type: "string", short: "o" },
    panel: { type: "string", short: "p" },
    board: { type: "string" },
    library: { type: "string", multiple: true },
    quiet: { type: "boolean", short: "q" },
    help: { type: "boolean", short: "h" },
    version: { type: "boolean" },
} as const;

function say(text: string): void {
    process.stderr.write(`oledemu: ${text.replace(/[^\P{Cc}\n]/gu, "?")}\n`);
}

function withFile<Result>(path: string, verb: "read" | "written", use: () => Result): Result {
    try {
        return use();
    } catch (error) {
        const { errno = 0, message } = error as NodeJS.ErrnoException;
        throw new UnusableError(`${path}: cannot be ${verb}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
    }
}

function parseCommandLine() {
    const { tokens } = parseArgs({ options: allOptions, strict: false, tokens: true });
    for (const token of tokens.filter((token) => token.kind === "option")) {
        if (!Object.hasOwn(allOptions, token.name)) {
            throw new UnusableError(`there is no option '${token.rawName}'; --help lists them`);
        }
    }
    try {
        return parseArgs({ options: allOptions, allowPositionals: true });
    } catch (error) {
        throw new UnusableError((error as Error).message);
    }
}

function readFiles(script: string, libraries: string[]): Files {
    const files = Object.create(null) as Files;
    files[basename(script)] = withFile(script, "read", () => readFileSync(script));
    const folders = [[dirname(script), ""], ...libraries.map((library) => [library, "lib/"])];
    for (const [folder = "", prefix = ""] of folders) {
        if (!withFile(folder, "read", () => addFolder(files, folder, prefix))) {
            say(`warning: ${folder} holds more than a board would, so its deepest files are left out`);
        }
    }
    return files;
}

/** A device or a pipe is written in place. A file is replaced only once all of the new one is there. */
function writeWhole(path: string, text: string): void {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile()) {
        writeFileSync(path, text);
        return;
    }
    const target = status ? realpathSync(path) : path;
    const part = `${target}.${process.pid}.part`;
    try {
        writeFileSync(part, text);
        renameSync(part, target);
    } finally {
        rmSync(part, { force: true });
    }
}

/** The script runs without a pause, so Node's streams would keep all of its text until the end. */
function printerTo(descriptor: number): { print: (text: string) => void; endLine: () => void } {
    let line = "";
    const flush = () => {
        for (let bytes = Buffer.from(line); bytes.length;) {
            try {
                bytes = bytes.subarray(writeSync(descriptor, bytes));
            } catch (error) {
                if ((error as NodeJS.ErrnoException).code !== "EAGAIN") {
                    break; // The reader has gone, which is no reason to lose the recording.
                }
            }
        }
        line = "";
    };
    const print = (text: string) => {
        line += text;
        if (text === "\n") {
            flush();
        }
    };
    return { print, endLine: () => print(line ? "\n" : "") };
}

async function main(): Promise<number> {
    const { values, positionals } = parseCommandLine();
    if (values.help || values.version) {
        process.stdout.write(values.help ? help : `oledemu ${VERSION}\n`);
        return exitStatus.fine;
    }
    const [script, second] = positionals;
    const { output } = values;
    if (second !== undefined) {
        throw new UnusableError(`give one script, and not also '${second}'; it imports the others from its folder`);
    }
    if (!script || !output) {
        throw new UnusableError(`${help.slice(0, help.indexOf("\n"))}\n--help lists the options.`);
    }
    if (/\.(m?py|json)$/i.test(output) || resolve(output) === resolve(script)) {
        throw new UnusableError(`${output} may be an input, and would be overwritten; give the recording another name`);
    }

    const options = Object.keys(machineOptions).flatMap((name) =>
        (values[name as keyof typeof machineOptions] ?? []).map((value) => `--${name}=${value}`),
    );
    const hostFiles: Record<string, Uint8Array> = {};
    let { panel } = values;
    if (panel && /\.json$|[/\\]/i.test(panel)) {
        const path = panel;
        panel = resolve(path).replaceAll("\\", "/");
        hostFiles[panel.replace(/^\/?/, "/")] = withFile(path, "read", () => readFileSync(path));
    }
    const printer = printerTo(output === "-" ? 2 : 1);
    const outcome = await runScript(
        { machine, micropython },
        {
            files: readFiles(script, values.library ?? []),
            main: basename(script),
            options: panel === undefined ? options : [...options, `--panel=${panel}`],
            board: values.board,
            hostFiles,
            onPrint: values.quiet ? undefined : printer.print,
        },
    );
    printer.endLine();

    if (output === "-") {
        process.stdout.write(outcome.recording);
    } else {
        withFile(output, "written", () => writeWhole(output, outcome.recording));
    }
    if (!values.quiet) {
        say(`the display is on ${outcome.wiring}`);
    }
    for (const warning of outcome.warnings) {
        say(`warning: ${warning}`);
    }
    if (outcome.error) {
        const { file = basename(script), line, message } = outcome.error;
        say(`${file}${line ? `:${line}` : ""}: ${message}`);
    }
    return outcome.error ? exitStatus.scriptFailed : exitStatus.fine;
}

process.stdout.on("error", (error: Error) => {
    say(`standard output cannot be written: ${error.message}`);
    process.exit(exitStatus.unusable);
});
main().then(
    (status) => (process.exitCode = status),
    (error: unknown) => {
        say(error instanceof UnusableError ? error.message : `the run has broken down: ${String(error)}`);
        process.exitCode = exitStatus.unusable;
    },
);
