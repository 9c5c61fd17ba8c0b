/** The C code as WebAssembly, and the functions of script.h that it calls. */
import load, { type PageModule } from "built/page.js";
import packedCode from "built/page.wasm.gz";
import { unpack } from "../bytes";
import { Archive } from "./archive";

type Container = Record<string, unknown> | unknown[];

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

export class Module {
    archive = new Archive();
    onProgress?: (fraction: number) => void;
    c!: PageModule;

    /** The reply that is being built, from the outermost object inward. */
    private open: Container[] = [];

    static async start(): Promise<Module> {
        const module = new Module();
        const code = await WebAssembly.compile(await unpack(packedCode, "gzip"));
        module.c = await new Promise((resolve, reject) => {
            load({
                instantiateWasm(imports, done) {
                    WebAssembly.instantiate(code, imports).then(done, reject);
                    return {};
                },
                script: module.imports(),
                printErr: () => undefined, // Warnings come in the reply too.
            }).then(resolve, reject);
        });
        return module;
    }

    /** Gives what the C functions that `act` calls have replied. */
    reply(act: (c: PageModule) => void): unknown {
        const reply = {};
        this.open = [reply];
        act(this.c);
        return reply;
    }

    /** The same for a function that takes a string. */
    replyTo(text: string, act: (c: PageModule, pointer: number) => void): unknown {
        const bytes = encoder.encode(text + "\0");
        const pointer = this.c._malloc(bytes.length);
        if (!pointer) throw new Error("not enough memory");
        this.c.HEAPU8.set(bytes, pointer);
        const reply = this.reply((c) => act(c, pointer));
        this.c._free(pointer);
        return reply;
    }

    private bytesAt(pointer: number, count: number): Uint8Array {
        return this.c.HEAPU8.subarray(pointer, pointer + count);
    }

    private textAt(pointer: number): string {
        return decoder.decode(this.bytesAt(pointer, this.c.HEAPU8.indexOf(0, pointer) - pointer));
    }

    private putText(text: string, pointer: number, size: number): void {
        this.c.HEAPU8[pointer + encoder.encodeInto(text, this.bytesAt(pointer, size - 1)).written] = 0;
    }

    private imageAt(pointer: number, width: number, height: number): ImageData {
        const image = new ImageData(width, height);
        const rgb = new DataView(this.c.HEAPU8.buffer, pointer);
        const rgba = new DataView(image.data.buffer);
        // Each read takes one byte more than the colour, and the alpha replaces it.
        for (let i = 0; i < width * height; i++) rgba.setUint32(4 * i, rgb.getUint32(3 * i) | 0xff);
        return image;
    }

    private add<T>(key: number, value: T): T {
        const container = this.open.at(-1);
        if (Array.isArray(container)) container.push(value);
        else if (container) container[this.textAt(key)] = value;
        return value;
    }

    private imports(): WebAssembly.ModuleImports {
        const entry = (index: number) => this.archive.members?.[index]?.entry;
        return {
            reply_begin_object: (key: number) => this.open.push(this.add(key, {})),
            reply_begin_list: (key: number) => this.open.push(this.add(key, [])),
            reply_end: () => this.open.pop(),
            reply_text: (key: number, text: number) => this.add(key, this.textAt(text)),
            reply_number: (key: number, value: number) => this.add(key, value),
            reply_flag: (key: number, flag: number) => this.add(key, flag !== 0),
            reply_image: (key: number, width: number, height: number, rgb: number) =>
                this.add(key, this.imageAt(rgb, width, height)),
            script_progress: (fraction: number) => this.onProgress?.(fraction),
            script_member_count: () => this.archive.members?.length ?? -1,
            script_member_find: (name: number) => this.archive.find(this.textAt(name)),
            script_member_name: (index: number, name: number, size: number) =>
                this.putText(entry(index)?.filename ?? "", name, size),
            script_member_size: (index: number, isPacked: number) =>
                isPacked ? entry(index)?.compressedSize : entry(index)?.uncompressedSize,
            script_member_read: (index: number, offset: number, bytes: number, count: number) =>
                this.archive.read(index, offset, this.bytesAt(bytes, count)),
            script_unzip_failure: (text: number, size: number) => this.putText(this.archive.failure, text, size),
        };
    }
}
