/** The page: it keeps the user's work, and has it checked after each change. */
import { messageOf } from "../bytes";
import { Checker } from "./checker";
import { button, byId } from "./dom";
import { examples, usualDriver } from "./examples";
import { droppedFiles, given, sortFiles } from "./files";
import type { Given } from "./files";
import { InputPane } from "./input-pane";
import { SettingsForm } from "./settings-form";
import { isLink, linkTo, workOf } from "./share";
import { say } from "./status";
import { noSettings, takeOption } from "./work";
import type { Mode, TextFile, Work } from "./work";

const works: Record<Mode, Work> = {
    code: examples["Init code with two mistakes"](),
    script: examples["A MicroPython script"](),
    capture: { mode: "capture", settings: noSettings(), files: [] },
};
let work = works.code;

const input = new InputPane({ onEdit: () => checker.start(work, true), onMode: (mode) => show(mode) });
const form = new SettingsForm((isTyped) => checker.start(work, isTyped));
const checker: Checker = new Checker(input, {
    onPanel: (name) => form.showFound(name),
    onOption(option) {
        if (option.includes(" ") || option === "--assume-init") {
            takeOption(work.settings, option);
            show(work.mode);
        } else {
            form.askFor(option);
        }
    },
    onFixed(text) {
        replace({ ...work, files: work.files.map((file, index) => (index ? file : { ...file, text })) });
        say("The fix is in your code now. Undo in the editor takes it back.");
        if (!matchMedia("(pointer: coarse)").matches) input.editor.focus(); // It would bring up a touch keyboard.
    },
    onRunAsScript() {
        const main = { name: "main.py", text: work.files[0]?.text ?? "" };
        replace({ mode: "script", settings: { ...work.settings, options: "" }, files: [main, usualDriver()] });
    },
});

function show(mode: Mode, file?: TextFile): void {
    work = works[mode];
    byId("share", HTMLButtonElement).disabled = mode === "capture";
    input.show(work, file);
    form.show(work.settings, mode);
    checker.start(work);
}

/** The first file stays the same one for the editor, so that undo brings the user's own text back. */
function replace(next: Work): void {
    const [before, after] = [works[next.mode].files[0], next.files[0]];
    if (before && after) next.files[0] = Object.assign(before, after);
    works[next.mode] = next;
    input.editor.setMarks([]);
    show(next.mode);
}

async function open(files: Given[]): Promise<void> {
    const { panelFile, texts, capture } = await sortFiles(files, work);
    const mode = capture ? "capture" : (texts?.mode ?? work.mode);
    if (capture && works[mode].settings.isFromExample) works[mode].settings = noSettings();
    const { settings, files: present } = works[mode];
    if (panelFile) Object.assign(settings, { panelFile, panel: panelFile.name });
    if (capture) {
        replace({ mode, settings, files: [], capture });
    } else if (texts?.isAddition) {
        const newer = (file: TextFile) => texts.files.find(({ name }) => name === file.name) ?? file;
        works[mode].files = [...new Set([...present.map(newer), ...texts.files])];
        show(mode, texts.files[0]);
    } else if (texts) {
        replace({ mode, settings, files: texts.files });
    } else {
        show(mode);
    }
}

async function openLink(link: string): Promise<void> {
    replace(await workOf(link));
}

async function share(): Promise<void> {
    const field = byId("link", HTMLInputElement);
    field.value = await linkTo(work);
    byId("link-is-local", HTMLElement).hidden = location.protocol !== "file:";
    byId("copy", HTMLButtonElement).textContent = "Copy";
    byId("share-dialog", HTMLDialogElement).showModal();
    field.select();
}

async function copyLink(): Promise<void> {
    await navigator.clipboard.writeText(byId("link", HTMLInputElement).value);
    byId("copy", HTMLButtonElement).textContent = "Copied";
}

function attempt(task: Promise<void>): void {
    task.catch((error: unknown) => say(messageOf(error)));
}

function connectButtons(): void {
    const chooser = byId("chooser", HTMLInputElement);
    byId("open", HTMLButtonElement).onclick = byId("choose", HTMLButtonElement).onclick = () => chooser.click();
    chooser.onchange = () => {
        attempt(open(Array.from(chooser.files ?? [], (file) => given(file))));
        chooser.value = "";
    };
    const menu = byId("examples", HTMLElement);
    for (const [title, example] of Object.entries(examples))
        menu.append(
            button("", title, () => {
                byId("examples-dialog", HTMLDialogElement).close();
                replace(example());
            }),
        );
    byId("show-examples", HTMLButtonElement).onclick = () => byId("examples-dialog", HTMLDialogElement).showModal();
    byId("try-capture", HTMLButtonElement).onclick = () => replace(examples["A capture from a logic analyser"]());
    byId("share", HTMLButtonElement).onclick = () => attempt(share());
    byId("copy", HTMLButtonElement).onclick = () => attempt(copyLink());
    byId("save", HTMLButtonElement).onclick = () => attempt(checker.savePicture());
    byId("help", HTMLButtonElement).onclick = () => byId("help-dialog", HTMLDialogElement).showModal();
    for (const dialog of document.querySelectorAll("dialog"))
        dialog.onclick = ({ target }) => {
            if (target === dialog) dialog.close();
        };
}

function connectDrops(): void {
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
    document.ondragover = (event) => {
        if (hasFiles(event)) event.preventDefault();
        document.body.classList.toggle("dropping", hasFiles(event));
    };
    document.ondragleave = () => document.body.classList.remove("dropping");
    document.ondrop = (event) => {
        document.body.classList.remove("dropping");
        if (!event.dataTransfer || !hasFiles(event)) return;
        event.preventDefault();
        attempt(droppedFiles(event.dataTransfer).then(open));
    };
    // A link to another person's copy of the page does not open here, so it can be pasted instead.
    const takeLink = (event: ClipboardEvent) => {
        const text = event.clipboardData?.getData("text/plain") ?? "";
        if (!isLink(text)) return;
        event.preventDefault();
        event.stopPropagation();
        attempt(openLink(text));
    };
    document.addEventListener("paste", takeLink, { capture: true });
    window.onhashchange = () => {
        if (isLink(location.hash)) attempt(openLink(location.hash));
    };
}

function connectKeys(): void {
    const { transport } = checker.viewer;
    const keys: Record<string, () => void> = {
        " ": () => transport.togglePlay(),
        ",": () => transport.step(-1),
        ".": () => transport.step(1),
        "?": () => byId("help", HTMLButtonElement).click(),
    };
    document.onkeydown = (event) => {
        if (!(event.target instanceof HTMLElement) || document.querySelector("dialog[open]")) return;
        const hasCommandKey = event.ctrlKey || event.metaKey;
        const ownsKey = event.key === " " ? "button, summary, [type=checkbox], " : "";
        const isTyping = event.target.closest(`${ownsKey}select, [type=text], .cm-editor`) !== null;
        if (hasCommandKey && event.key === "Enter") checker.findings.pressFix();
        else if (!hasCommandKey && !isTyping && event.key in keys) keys[event.key]?.();
        else return;
        event.preventDefault();
    };
}

async function start(): Promise<void> {
    const { version, panels } = await checker.emulator.call("panels");
    byId("version", HTMLElement).textContent = version;
    form.listPanels(panels);
    connectButtons();
    connectDrops();
    connectKeys();
    show("code");
    if (isLink(location.hash)) attempt(openLink(location.hash));
}

start().catch((error: unknown) => {
    byId("unsupported", HTMLElement).hidden = false;
    say(messageOf(error));
});
