/* The modules that build.mk makes. */

type InstantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => object;

/** Emscripten's file system, which is in memory. */
interface MemoryFiles {
    mkdirTree(path: string): void;
    rmdir(path: string): void;
    writeFile(path: string, data: string | Uint8Array): void;
}

declare module "built/machine.js" {
    export default function load(options: {
        instantiateWasm: InstantiateWasm;
    }): Promise<{ FS: MemoryFiles; UTF8ToString(address: number): string }>;
}

declare module "built/micropython.js" {
    export function loadMicroPython(options: {
        instantiateWasm: InstantiateWasm;
        pystack: number;
        heapsize: number;
        linebuffer: false;
        stdin: () => null;
        stdout: (bytes: Uint8Array) => void;
        stderr: (bytes: Uint8Array) => void;
    }): Promise<{
        FS: MemoryFiles;
        registerJsModule(name: string, module: object): void;
        runPython(code: string): void;
    }>;
}

declare module "built/python-modules.js" {
    const textOfFile: Record<string, string>;
    export default textOfFile;
}

declare module "built/machine.wasm" {
    const bytes: Uint8Array<ArrayBuffer>;
    export default bytes;
}

declare module "built/micropython.wasm" {
    const bytes: Uint8Array<ArrayBuffer>;
    export default bytes;
}
