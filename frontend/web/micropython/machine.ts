/* Loads the C code that machine.h describes, and carries text and bytes to it and back. */
import load from "built/machine.js";

/** The functions of machine.h. C gives a truth value as 0 or 1. */
interface Exports {
    memory: WebAssembly.Memory;
    machine_buffer(size: number): number;
    machine_error(): number;
    machine_begin_search(wordCount: number): number;
    machine_begin_recording(): number;
    machine_end_recording(): number;
    machine_wiring(): number;
    machine_warning(index: number): number;
    machine_is_over(): number;
    machine_recording(): number;
    machine_now_us(): number;
    machine_length_us(): number;
    machine_spend(durationUs: number): void;
    machine_idle(untilUs: number): void;
    machine_set_timer(timer: number, periodUs: number, repeats: boolean): void;
    machine_pending_interrupt(): number;
    machine_clear_interrupt(interrupt: number): number;
    machine_gpio(): number;
    machine_configure_gpio(gpio: number, mode: number, pull: number): void;
    machine_write_gpio(gpio: number, high: boolean): number;
    machine_read_gpio(gpio: number): number;
    machine_read_millivolts(gpio: number): number;
    machine_watch_gpio(gpio: number, trigger: number): void;
    machine_transfer_i2c(
        ...transfer: [...I2cPort, address: number, read: boolean, count: number, stop: boolean]
    ): number;
    machine_write_spi(...transfer: [...SpiPort, count: number]): void;
}

export type I2cPort = [scl: number, sda: number, clockHz: number];
export type SpiPort = [sck: number, mosi: number, clockHz: number, mode: number, bits: number, lsbFirst: boolean];

/** The run cannot be made as it was asked for. The message is for the user. */
export class UnusableError extends Error {}

export class Machine {
    private constructor(
        readonly c: Exports,
        private readonly runtime: Awaited<ReturnType<typeof load>>,
    ) {}

    static async load(wasm: WebAssembly.Module): Promise<Machine> {
        let exports: unknown;
        const runtime = await new Promise<Awaited<ReturnType<typeof load>>>((resolve, reject) => {
            const instantiateWasm: InstantiateWasm = (imports, receive) => {
                WebAssembly.instantiate(wasm, imports).then((instance) => {
                    exports = instance.exports;
                    receive(instance);
                }, reject);
                return {};
            };
            load({ instantiateWasm }).then(resolve, reject);
        });
        return new Machine(exports as Exports, runtime);
    }

    /** The view is good until the next call into C. */
    buffer(size: number): Uint8Array {
        const address = this.c.machine_buffer(size);
        return new Uint8Array(this.c.memory.buffer, address, size);
    }

    putWords(words: string[]): void {
        const bytes = new TextEncoder().encode(words.map((word) => word.replaceAll("\0", "") + "\0").join(""));
        this.buffer(bytes.length).set(bytes);
    }

    beginSearch(words: string[], hostFiles: Record<string, Uint8Array>): void {
        for (const [path, bytes] of Object.entries(hostFiles)) {
            writeFile(this.runtime.FS, path, bytes);
        }
        this.putWords(words);
        this.check(this.c.machine_begin_search(words.length));
    }

    beginRecording(): void {
        this.check(this.c.machine_begin_recording());
    }

    endRecording(): { recording: string; wiring: string; warnings: string[] } {
        this.check(this.c.machine_end_recording());
        const warnings: string[] = [];
        for (let address; (address = this.c.machine_warning(warnings.length));) {
            warnings.push(this.runtime.UTF8ToString(address));
        }
        return {
            recording: this.runtime.UTF8ToString(this.c.machine_recording()),
            wiring: this.runtime.UTF8ToString(this.c.machine_wiring()),
            warnings,
        };
    }

    private check(hasSucceeded: number): void {
        if (!hasSucceeded) {
            throw new UnusableError(this.runtime.UTF8ToString(this.c.machine_error()));
        }
    }
}

/** Makes the folders too. The path starts with a slash. */
export function writeFile(files: MemoryFiles, path: string, data: string | Uint8Array): void {
    files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    files.writeFile(path, data);
}
