/** What the user has given the page: an input for each of its three tabs, with its settings. */
import type { InputFile } from "../protocol";

export const modes = ["code", "script", "capture"] as const;
export type Mode = (typeof modes)[number];

export interface TextFile {
    name: string;
    text: string;
}

export interface Settings {
    /** A built-in name or the name of `panelFile`. If it is empty, the input names the panel or it is guessed. */
    panel: string;
    panelFile?: TextFile;
    isRotated: boolean;
    assumesInit: boolean;
    /** More options, as they are typed on a command line. */
    options: string;
    /** An example has set these, so they do not hold for the next file that the user gives. */
    isFromExample?: boolean;
}

export interface Capture {
    path: string;
    files: InputFile[];
}

export interface Work {
    mode: Mode;
    settings: Settings;
    /** For code and for a script. The first is read or run, and it includes or imports the others. */
    files: TextFile[];
    capture?: Capture;
}

/** A paste has no extension, so its language is told from its text. */
export const pasteName = "paste";

export function noSettings(): Settings {
    return { panel: "", isRotated: false, assumesInit: false, options: "" };
}

export function nameOf(work: Work): string {
    return work.capture?.path ?? work.files[0]?.name ?? "";
}

export function importsMachine(text: string): boolean {
    return /^[ \t]*(from|import)[ \t]+machine\b/m.test(text);
}

/** Quotes keep the spaces in a word, as in --pins "scl=Channel 0". */
function wordsOf(line: string): string[] {
    const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
    return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function optionsOf(settings: Settings): string[] {
    return [
        ...(settings.panel ? ["--panel", settings.panel] : []),
        ...(settings.isRotated ? ["--rotate", "180"] : []),
        ...(settings.assumesInit ? ["--assume-init"] : []),
        ...wordsOf(settings.options),
    ];
}

/** Takes an option that a finding advises. */
export function takeOption(settings: Settings, option: string): void {
    const [name, value = ""] = wordsOf(option);
    if (name === "--assume-init") settings.assumesInit = true;
    else if (name === "--panel") settings.panel = value;
    else if (name === "--rotate" && settings.isRotated !== (value === "180")) settings.isRotated = !settings.isRotated;
    else settings.options = `${settings.options} ${option}`.trim();
}
