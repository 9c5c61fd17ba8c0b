/** A link that holds a paste. All of it comes after the #, which a browser sends to no server. */
import { pack, unpack } from "../bytes";
import type { Settings, TextFile, Work } from "./work";

const marker = "#paste=";
const mostBytes = 4 << 20;

export async function linkTo({ mode, settings, files }: Work): Promise<string> {
    const packed = await pack(new TextEncoder().encode(JSON.stringify({ mode, settings, files })), "deflate");
    const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
    return location.href.replace(/#.*/, "") + marker + base64.replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "");
}

export function isLink(text: string): boolean {
    return /^\S*#paste=\S*$/.test(text.trim());
}

function membersOf(value: unknown): Partial<Record<string, unknown>> {
    if (typeof value !== "object" || !value) throw new TypeError();
    return value;
}

function textOf(value: unknown): string {
    if (typeof value !== "string") throw new TypeError();
    return value;
}

function fileOf(value: unknown): TextFile {
    const name = textOf(membersOf(value).name);
    if (name.split("/").some((part) => /^\.{0,2}$|\p{Cc}/u.test(part))) throw new TypeError();
    return { name, text: textOf(membersOf(value).text) };
}

function settingsOf(value: unknown): Settings {
    const { panel, panelFile, isRotated, assumesInit, options } = membersOf(value);
    return {
        panel: textOf(panel),
        panelFile: panelFile === undefined ? undefined : fileOf(panelFile),
        isRotated: isRotated === true,
        assumesInit: assumesInit === true,
        options: textOf(options),
    };
}

export async function workOf(link: string): Promise<Work> {
    try {
        const base64 = link.slice(link.indexOf(marker) + marker.length).trim();
        const packed = Uint8Array.from(atob(base64.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt(0));
        const json = new TextDecoder().decode(await unpack(packed, "deflate", mostBytes));
        const { mode, settings, files } = membersOf(JSON.parse(json));
        if ((mode !== "code" && mode !== "script") || !Array.isArray(files) || !files.length) throw new TypeError();
        return { mode, settings: settingsOf(settings), files: files.map(fileOf) };
    } catch {
        throw new Error("The link is damaged or cut short, so it cannot be opened. Ask for the whole link.");
    }
}
