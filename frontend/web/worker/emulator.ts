/** The worker that reads an input and emulates the module. */
import type { FileSystem } from "built/page.js";
import { messageOf } from "../bytes";
import { isFailure } from "../protocol";
import type { Emulator, Failure, Fix, Glass, Goal, Input, Panel, Place, Row, Timeline, Verdict } from "../protocol";
import { Archive } from "./archive";
import { Module } from "./module";
import { serve, showProgress } from "./serve";

const folder = "/input";
const repairedPath = "/tmp/repaired.oled";
const mostInputBytes = 2 ** 30;

/** Unpacking takes about this share of the time for an archive. */
const unpackingShare = 0.4;

function empty(files: FileSystem, path: string): void {
    for (const name of files.readdir(path).filter((name) => name !== "." && name !== "..")) {
        const inner = `${path}/${name}`;
        if (files.isDir(files.stat(inner).mode)) {
            empty(files, inner);
            files.rmdir(inner);
        } else {
            files.unlink(inner);
        }
    }
}

async function bytesOf(content: Blob | string): Promise<Uint8Array> {
    if (typeof content === "string") return new TextEncoder().encode(content);
    if (content.size > mostInputBytes)
        throw new Error("the file is larger than 1 GiB, which is the page's limit; the command line takes it");
    return new Uint8Array(await content.arrayBuffer());
}

/** A failure that the user can do nothing about becomes an exception. */
function checked(reply: unknown): unknown {
    if (isFailure(reply as object)) throw new Error((reply as Failure).failure);
    return reply;
}

class Service implements Emulator {
    private stage: "closed" | "open" | "indexed" = "closed";

    constructor(private module: Module) {
        module.c.FS.mkdirTree(folder);
        module.c.FS.chdir(folder);
    }

    panels() {
        return this.module.reply((c) => c._page_panels()) as { version: string; panels: Panel[] };
    }

    async open(input: Input): Promise<Verdict> {
        this.stage = "closed";
        try {
            const bytes = await this.writeFiles(input);
            this.module.archive = await Archive.of(bytes, (fraction) => showProgress(unpackingShare * fraction));
        } catch (error) {
            return { failure: `${input.path}: ${messageOf(error)}` };
        }
        const done = this.module.archive.members ? unpackingShare : 0;
        this.module.onProgress = (fraction) => showProgress(done + (1 - done) * fraction);
        const words = ["oledemu", "run", input.path.replace(/^-/, "./-"), ...input.options];
        const verdict = this.module.replyTo(words.join("\n"), (c, lines) => c._page_open(lines)) as Verdict;
        this.module.onProgress = undefined;
        this.module.archive = new Archive();
        this.stage = isFailure(verdict) ? "closed" : "open";
        return verdict;
    }

    /** Gives the bytes of the file that is to be read. */
    private async writeFiles(input: Input): Promise<Uint8Array | undefined> {
        const files = this.module.c.FS;
        let read: Uint8Array | undefined;
        empty(files, folder);
        for (const { name, content } of input.files) {
            const [path, bytes] = [`${folder}/${name}`, await bytesOf(content)];
            files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
            files.writeFile(path, bytes, { canOwn: true });
            if (name === input.path) read = bytes;
        }
        return read;
    }

    index() {
        if (this.stage !== "open") return undefined;
        const timeline = this.module.reply((c) => c._page_index()) as Timeline | Failure;
        this.stage = isFailure(timeline) ? "open" : "indexed";
        return timeline;
    }

    rows(first: number, count: number) {
        if (this.stage !== "indexed") return undefined;
        return (this.module.reply((c) => c._page_rows(first, count)) as { rows: Row[] }).rows;
    }

    show(goal: Goal, width: number, height: number) {
        if (this.stage === "closed" || (this.stage === "open" && goal !== "end")) return undefined;
        const view = this.module.reply((c) => {
            if (goal === "end") c._page_go_to_end();
            else if ("rows" in goal) c._page_go_past_rows(goal.rows);
            else c._page_go_to_time(goal.seconds);
            c._page_glass(width, height);
        });
        return checked(view) as Place & Glass;
    }

    async picture() {
        if (this.stage === "closed") return undefined;
        const { image } = checked(this.module.reply((c) => c._page_picture())) as { image: ImageData };
        const canvas = new OffscreenCanvas(image.width, image.height);
        canvas.getContext("2d", { alpha: false })?.putImageData(image, 0, 0);
        return canvas.convertToBlob({ type: "image/png" });
    }

    fix(text: string) {
        if (this.stage === "closed") return undefined;
        return this.module.replyTo(text, (c, pointer) => c._page_fix(pointer)) as Fix;
    }

    repairedTrace() {
        if (this.stage === "closed") return undefined;
        checked(this.module.replyTo(repairedPath, (c, path) => c._page_write_repaired(path)));
        const trace = new Blob([this.module.c.FS.readFile(repairedPath)]);
        this.module.c.FS.unlink(repairedPath);
        return trace;
    }
}

serve(Module.start().then((module) => new Service(module)));
