/* Runs a MicroPython script against an emulated module, and records what it sends. It needs neither Node nor a page. */
import { interpret } from "./interpreter";
import type { Place } from "./internals";
import { Machine, UnusableError } from "./machine";
import { CallLog } from "./places";
import { type Files, prepareSources } from "./sources";

export { type Files, type Place, UnusableError };

/** The contents of micropython.wasm and machine.wasm. */
export interface Binaries {
    micropython: Uint8Array;
    machine: Uint8Array;
}

export interface Request {
    /** The board's files, by names such as "main.py" and "lib/font.py". */
    files: Files;
    main: string;
    /** As on the command line, such as ["--for", "2s", "--panel", "sh1106-128x64"]. */
    options: string[];
    /** A key of `platformOfBoard`. The default is the Pico. */
    board?: string;
    /** The files that the options name, by their absolute paths. */
    hostFiles?: Record<string, Uint8Array>;
    onPrint?: (text: string) => void;
    onProgress?: (fraction: number) => void;
}

/** The place is the innermost one in the script's files. */
export interface ScriptError extends Partial<Place> {
    message: string;
    traceback: string;
}

export interface Outcome {
    /** A .oled trace. It lasts for the whole time, even if the script ended sooner. */
    recording: string;
    /** The start of what the script printed, with any tracebacks. */
    printed: string;
    wiring: string;
    warnings: string[];
    /** The first exception that nothing caught. */
    error?: ScriptError;
    /** The line of `main` that led to a line of the recording. */
    placeOf: (recordingLine: number) => Place | undefined;
}

/** What `sys.platform` says on each board. */
const platformOfBoard = new Map([
    ["pico", "rp2"],
    ["esp32", "esp32"],
    ["esp8266", "esp8266"],
    ["pyboard", "pyboard"],
]);

const mostPrintedCharacters = 1 << 20;
const progressSteps = 100;

const compiled = new WeakMap<Uint8Array, Promise<WebAssembly.Module>>();

function compile(bytes: Uint8Array): Promise<WebAssembly.Module> {
    const module = compiled.get(bytes) ?? WebAssembly.compile(bytes as Uint8Array<ArrayBuffer>);
    compiled.set(bytes, module);
    return module;
}

function errorOf(message: string, traceback: string, files: Files): ScriptError {
    const places = [...traceback.matchAll(/^ {2}File "(?:\.?\/)?(.*)", line (\d+)/gm)];
    const [, file, line] = places.findLast(([, name = ""]) => Object.hasOwn(files, name)) ?? [];
    return file === undefined ? { message, traceback } : { message, traceback, file, line: Number(line) };
}

async function searchAndRecord(binaries: Binaries, request: Request): Promise<Outcome> {
    if (!Object.hasOwn(request.files, request.main)) {
        throw new UnusableError(`${request.main}: there is no such file`);
    }
    const platform = platformOfBoard.get(request.board?.toLowerCase() ?? "pico");
    if (!platform) {
        const boards = [...platformOfBoard.keys()].join(", ");
        throw new UnusableError(`--board: '${request.board ?? ""}' is not one of ${boards}`);
    }
    const sources = prepareSources(request.files, request.main);
    const script = { files: sources.files, main: request.main, platform };
    const machine = await Machine.load(await compile(binaries.machine));
    const micropython = await compile(binaries.micropython);
    machine.beginSearch([...request.options, "--", request.main], request.hostFiles ?? {});

    let error: ScriptError | undefined;
    const onError = (message: string, traceback: string) => (error ??= errorOf(message, traceback, request.files));
    await interpret(micropython, machine, script, { onError });
    try {
        machine.beginRecording();
    } catch (refusal) {
        if (!error || !(refusal instanceof UnusableError)) {
            throw refusal;
        }
        throw new UnusableError(`${refusal.message}\nThe script has also failed:\n${error.traceback || error.message}`);
    }

    error = undefined;
    const calls = new CallLog(request.main);
    const decoder = new TextDecoder();
    const stepUs = machine.c.machine_length_us() / progressSteps;
    let steps = 0;
    let printed = "";
    await interpret(micropython, machine, script, {
        onError,
        onTraffic: (timeUs, stack) => calls.add(timeUs, stack),
        onPrint: (bytes) => {
            const text = decoder.decode(bytes, { stream: true });
            printed += printed.length < mostPrintedCharacters ? text : "";
            request.onPrint?.(text);
        },
        onTime: (timeUs) => {
            if (timeUs >= (steps + 1) * stepUs) {
                steps = Math.floor(timeUs / stepUs);
                request.onProgress?.(steps / progressSteps);
            }
        },
    });
    const { recording, wiring, warnings } = machine.endRecording();
    return { ...calls.annotate(recording), printed, wiring, warnings: [...sources.warnings, ...warnings], error };
}

let lastRun: Promise<unknown> = Promise.resolve();

/** It rejects with an UnusableError if the options or the wiring allow no run. A script's own failure is an outcome. */
export function runScript(binaries: Binaries, request: Request): Promise<Outcome> {
    // MicroPython's loader keeps its state in global variables, so runs take turns.
    const run = lastRun.then(() => searchAndRecord(binaries, request));
    lastRun = run.catch(() => undefined);
    return run;
}
