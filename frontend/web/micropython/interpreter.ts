/* One run of a script in a fresh MicroPython, from the power-up of the board to the end of the time. */
import { loadMicroPython } from "built/micropython.js";
import pythonModules from "built/python-modules.js";
import { EndOfRun, Host, type Listener } from "./host";
import { Internals } from "./internals";
import { type Machine, UnusableError, writeFile } from "./machine";
import { type Files, isSource } from "./sources";

/** python/_start.py knows this folder too. It is out of the way of the script's own files. */
const moduleFolder = "/dev/modules";

const stackWords = 16 * 1024;
const firstHeapBytes = 4 << 20;

/** This build of MicroPython collects no garbage while a script runs, so its memory only grows. */
const mostMemoryBytes = 1 << 30;

/** With these, `import js` could reach the page or the computer. Calls of the functions of `_host` do not need them. */
const callsIntoJavaScript = /^(lookup_attr|store_attr|has_attr|js_(subscr|get_iter|iter|reflect|then)|create_promise)/;

function storeFiles(store: MemoryFiles, files: Files): void {
    for (const folder of ["/home/web_user", "/home", "/tmp"]) {
        store.rmdir(folder);
    }
    for (const [name, text] of Object.entries(pythonModules)) {
        writeFile(store, `${moduleFolder}/${name}`, text);
    }
    for (const [name, data] of Object.entries(files)) {
        try {
            writeFile(store, `/${name}`, data);
        } catch {
            throw new UnusableError(`${name}: the board cannot have a file with this name`);
        }
    }
}

export async function interpret(
    wasm: WebAssembly.Module,
    machine: Machine,
    script: { files: Files; main: string; platform: string },
    listener: Listener,
): Promise<void> {
    let host: Host | undefined = undefined;
    let memory: unknown;
    let isSealed = false;

    const replaceImports = (imports: Record<string, (...values: number[]) => unknown>) => {
        for (const [name, original] of Object.entries(imports).filter(([name]) => callsIntoJavaScript.test(name))) {
            imports[name] = (...values) => (isSealed ? 0 : original(...values));
        }
        imports.mp_js_ticks_ms = () => Math.floor((host?.catchUp() ?? 0) / 1000);
        const resize = imports.emscripten_resize_heap;
        imports.emscripten_resize_heap = (size) => size >>> 0 <= mostMemoryBytes && resize?.(size);
        imports.mp_js_time_ms = () => 0;
        imports.mp_js_random_u32 = () => 1;
    };
    const python = await new Promise<Awaited<ReturnType<typeof loadMicroPython>>>((resolve, reject) => {
        const print = (bytes: Uint8Array) => host?.print(bytes);
        loadMicroPython({
            instantiateWasm: (imports, receive) => {
                replaceImports(imports.env as Parameters<typeof replaceImports>[0]);
                WebAssembly.instantiate(wasm, imports).then((instance) => {
                    memory = instance.exports.memory;
                    receive(instance);
                }, reject);
                return {};
            },
            pystack: stackWords,
            heapsize: firstHeapBytes,
            linebuffer: false,
            stdin: () => null,
            stdout: print,
            stderr: print,
        }).then(resolve, reject);
    });

    host = new Host(machine, new Internals(memory as WebAssembly.Memory), listener);
    storeFiles(python.FS, script.files);
    const sources = Object.keys(script.files).filter((name) => isSource(name) && name !== script.main);
    python.registerJsModule("_host", {
        ...host.functions(),
        sources: [script.main, ...sources].join("//"),
        platform: script.platform,
        seal: () => (isSealed = true),
    });
    try {
        python.runPython(`__import__("sys").path.append("${moduleFolder}"); __import__("_start").run()`);
    } catch (error) {
        if (error instanceof RangeError || error instanceof WebAssembly.RuntimeError) {
            listener.onError?.(`MicroPython has crashed: ${error.message}`, "");
        } else if (!(error instanceof EndOfRun)) {
            throw error;
        }
    }
}
