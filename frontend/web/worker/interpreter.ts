/** The worker that runs MicroPython. It is apart from the emulator, so that stopping a script loses nothing else. */
import packedMachine from "built/machine.wasm.gz";
import packedMicropython from "built/micropython.wasm.gz";
import { messageOf, unpack } from "../bytes";
import { runScript } from "../micropython/run";
import type { Interpreter, ScriptPlace } from "../protocol";
import { serve, showProgress } from "./serve";

async function start(): Promise<Interpreter> {
    const binaries = {
        machine: await unpack(packedMachine, "gzip"),
        micropython: await unpack(packedMicropython, "gzip"),
    };
    let placeOf: ((line: number) => ScriptPlace | undefined) | undefined;
    return {
        async run(files, main, options, hostTexts) {
            const hostFiles = Object.fromEntries(
                Object.entries(hostTexts).map(([path, text]) => [path, new TextEncoder().encode(text)]),
            );
            try {
                const result = await runScript(binaries, { files, main, options, hostFiles, onProgress: showProgress });
                const { recording, printed, wiring, warnings, error } = result;
                placeOf = (line) => result.placeOf(line);
                return { recording, printed, wiring, warnings, error };
            } catch (error) {
                return { failure: messageOf(error) };
            }
        },
        places: (lines) => lines.map((line) => placeOf?.(line)),
    };
}

serve(start());
