/** Works out what dropped or chosen files are for. The readers tell each format by its content, so this only decides
 * between the editor and the capture tab. */
import { importsMachine } from "./work";
import type { Capture, TextFile, Work } from "./work";

export interface Given {
    name: string;
    content: File;
}

export interface Sorted {
    panelFile?: TextFile;
    /** With the one to read or run first. If `isAddition`, they join the files that the tab has. */
    texts?: { mode: "code" | "script"; files: TextFile[]; isAddition: boolean };
    capture?: Capture;
}

const mostEditedBytes = 512 << 10;
const mostFiles = 500;
const editedExtension = /\.(c|h|cc|cpp|hpp|ino|py|oled|sh)$/i;
const headerExtension = /\.(h|hpp)$/i;
const saleaeChannel = /(^|\/)digital_\d+\.bin$/;

export function given(file: File, path = file.name): Given {
    return { name: path.replace(/^\//, "").replace(/\p{Cc}/gu, "?"), content: file };
}

async function addEntry(entry: FileSystemEntry, files: Given[]): Promise<void> {
    if (files.length >= mostFiles) throw new Error(`The page takes at most ${mostFiles} files at once.`);
    if (entry.isFile) {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        files.push(given(file, entry.fullPath));
        return;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const readMore = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    for (let entries; (entries = await readMore()).length;)
        for (const inner of entries) if (!inner.name.startsWith(".")) await addEntry(inner, files);
}

/** It must be called during the event, because the browser takes the items away afterwards. */
export async function droppedFiles(transfer: DataTransfer): Promise<Given[]> {
    const entries = Array.from(transfer.items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
    if (!entries.some((entry) => entry.isDirectory)) return Array.from(transfer.files, (file) => given(file));
    const files: Given[] = [];
    for (const entry of entries) await addEntry(entry, files);
    return files;
}

/** It gives nothing for a file that the editor cannot hold as it is. */
async function textOf({ name, content }: Given): Promise<TextFile | undefined> {
    if (content.size > mostEditedBytes) return undefined;
    const bytes = await content.arrayBuffer();
    try {
        const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
        return text.includes("\0") ? undefined : { name, text: text.replace(/\r\n?/g, "\n") };
    } catch {
        return undefined;
    }
}

function imports(importer: TextFile, file: TextFile): boolean {
    const module = file.name.replace(/^.*\/|\.py$|\W/g, "");
    return importer !== file && new RegExp(`^[ \\t]*(from|import)\\s.*\\b${module}\\b`, "m").test(importer.text);
}

/** Python that uses `machine` is run. On the MicroPython tab, what the present files import is added to them. */
function sortTexts(files: TextFile[], present: Work): Sorted["texts"] {
    const scripts = files.filter(({ name }) => name.endsWith(".py"));
    const isOnTab = present.mode === "script" && scripts.length > 0;
    const isScript = isOnTab || scripts.some(({ text }) => importsMachine(text));
    const possible = isScript ? [...scripts, ...(isOnTab ? present.files : [])] : [];
    const starters = isScript
        ? scripts.filter((file) => !possible.some((other) => imports(other, file)))
        : files.filter(({ name }) => !headerExtension.test(name));
    const first = starters.find(({ name }) => name === "main.py") ?? starters[0];
    const others = (isScript ? scripts : files).filter((file) => file !== first);
    return {
        mode: isScript ? "script" : "code",
        files: first ? [first, ...others] : others,
        isAddition: !first && isOnTab,
    };
}

/** The files of a folder are named from that folder. */
function withoutFolder(files: Given[]): Given[] {
    const folder = /^[^/]*\//.exec(files[0]?.name ?? "")?.[0];
    if (!folder || !files.every(({ name }) => name.startsWith(folder))) return files;
    return files.map(({ name, content }) => ({ name: name.slice(folder.length), content }));
}

export async function sortFiles(all: Given[], present: Work): Promise<Sorted> {
    const channel = all.find(({ name }) => saleaeChannel.test(name));
    if (channel) {
        const files = channel.name.includes("/") ? all : all.map((file) => ({ ...file, name: `export/${file.name}` }));
        return { capture: { path: channel.name.replace(saleaeChannel, "") || "export", files } };
    }
    const named = withoutFolder(all);
    const jsons = await Promise.all(named.filter(({ name }) => name.endsWith(".json")).map(textOf));
    const panelFile = jsons.find((file) => file?.text.includes('"controller"'));
    const files = named.filter(({ name }) => name !== panelFile?.name);
    const sources = files.filter(({ name }) => editedExtension.test(name));
    const texts = (await Promise.all(sources.map(textOf))).filter((file) => file !== undefined);
    if (texts.length && texts.length === sources.length) return { panelFile, texts: sortTexts(texts, present) };
    const first = sources.find(({ name }) => !headerExtension.test(name)) ?? files[0];
    return { panelFile, capture: first && { path: first.name, files } };
}
