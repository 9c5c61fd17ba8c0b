/* The files of the board, from the folders on this computer. The script works on a copy, so it cannot change them. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Files } from "./run";

/** A board has less room than this. The limits keep a script in a large folder quick to start. */
const limit = { fileBytes: 4 << 20, totalBytes: 32 << 20, entries: 5000 };

const isSkipped = (name: string) => name.startsWith(".") || name === "node_modules" || name === "__pycache__";

/** Takes the nearest files first, and leaves those that the board has already. Says whether the limits were enough. */
export function addFolder(files: Files, folder: string, prefix: string): boolean {
    let bytes = 0;
    const names = readdirSync(folder).filter((name) => !isSkipped(name));
    for (const [index, name] of names.entries()) {
        if (index === limit.entries || bytes > limit.totalBytes) {
            return false;
        }
        try {
            const path = join(folder, name);
            const status = statSync(path);
            if (status.isDirectory() && name !== "dev" && name !== "proc") {
                for (const inner of readdirSync(path).filter((inner) => !isSkipped(inner))) {
                    names.push(`${name}/${inner}`);
                }
            } else if (status.isFile() && status.size <= limit.fileBytes && !Object.hasOwn(files, prefix + name)) {
                files[prefix + name] = readFileSync(path);
                bytes += status.size;
            }
        } catch {
            // A file that cannot be read is missing on the board. The script says so if it needs that file.
        }
    }
    return true;
}
