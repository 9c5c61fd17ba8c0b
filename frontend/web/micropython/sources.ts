/* The script's Python files, as the interpreter is given them. */

export type Files = Record<string, string | Uint8Array>;

export const isSource = (name: string) => name.endsWith(".py");

/** Editors on Windows mark the encoding, and tools that copy a script to a board take that mark off. */
function decode(data: string | Uint8Array): string {
    if (typeof data === "string") {
        return data.replace(/^\uFEFF/, "");
    }
    const mark = ((data[0] ?? 0) << 8) | (data[1] ?? 0);
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(data);
}

/** This build has no compiler to machine code, so such functions run as bytecode. Every line keeps its number. */
const withoutMachineCode = (text: string) => text.replace(/^([ \t]*)@(?=micropython\.(native|viper)\b)/gm, "$1#");

export function prepareSources(given: Files, main: string): { files: Files; warnings: string[] } {
    const warnings: string[] = [];
    const entries = Object.entries(given).map(([name, data]): [string, string | Uint8Array] => {
        if (!isSource(name) && name !== main) {
            return [name, data];
        }
        const text = decode(data);
        const line = text.split("\n").findIndex((line) => /^(?!\s*#).*\uFFFD/.test(line)) + 1;
        if (line) {
            warnings.push(
                `${name}:${line}: this line is not UTF-8, so some of its letters are lost; save the file as UTF-8`,
            );
        }
        return [name, withoutMachineCode(text)];
    });
    return { files: Object.fromEntries(entries), warnings };
}
