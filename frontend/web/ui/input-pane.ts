/** The pane of the input: its three tabs, the files of the present one, and what a script has printed. */
import { button, byId, element, fill } from "./dom";
import { Editor } from "./editor";
import { modes } from "./work";
import type { Mode, TextFile, Work } from "./work";

export interface InputActions {
    onEdit: () => void;
    onMode: (mode: Mode) => void;
}

export class InputPane {
    readonly editor: Editor;
    private work?: Work;
    private file?: TextFile;

    constructor(private actions: InputActions) {
        this.editor = new Editor(actions.onEdit);
        for (const [index, mode] of modes.entries()) {
            const tab = byId(`tab-${mode}`, HTMLButtonElement);
            tab.onclick = () => actions.onMode(mode);
            tab.onkeydown = ({ key }) => {
                const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
                const next = modes.at((index + step) % modes.length);
                if (!step || !next) return;
                byId(`tab-${next}`, HTMLButtonElement).focus();
                actions.onMode(next);
            };
        }
    }

    show(work: Work, file = work.files[0]): void {
        this.work = work;
        this.file = file;
        document.body.dataset.mode = work.mode;
        for (const mode of modes) {
            const tab = byId(`tab-${mode}`, HTMLButtonElement);
            tab.ariaSelected = String(mode === work.mode);
            tab.tabIndex = mode === work.mode ? 0 : -1;
        }
        fill(
            byId("files", HTMLElement),
            ...(work.files.length > 1 ? work.files.map((one) => this.tabOf(work, one)) : []),
        );
        if (file) this.editor.show(file);
    }

    /** Whether the editor has the file that findings and commands count their lines in. */
    get showsFirstFile(): boolean {
        return this.file !== undefined && this.file === this.work?.files[0];
    }

    goTo(name: string, line: number): void {
        const file = this.work?.files.find((one) => one.name === name);
        if (!this.work || !file) return;
        this.show(this.work, file);
        this.editor.goTo(line);
    }

    showPrinted(text: string): void {
        const printed = byId("printed", HTMLElement);
        printed.textContent = text;
        printed.hidden = !text;
        printed.scrollTop = printed.scrollHeight;
    }

    private tabOf(work: Work, file: TextFile): HTMLElement {
        const open = button("", file.name, () => {
            this.show(work, file);
            this.editor.focus();
        });
        const remove = button("", "×", () => {
            work.files = work.files.filter((other) => other !== file);
            this.show(work);
            this.actions.onEdit();
        });
        open.ariaCurrent = String(file === this.file);
        remove.ariaLabel = `Remove ${file.name}`;
        return element("span", "file", open, file === this.file && remove);
    }
}
