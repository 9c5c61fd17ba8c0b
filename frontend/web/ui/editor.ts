/** The text editor, with findings marked at their lines. */
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { cpp } from "@codemirror/legacy-modes/mode/clike";
import { python } from "@codemirror/legacy-modes/mode/python";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import type { Diagnostic } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import type { Line } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Severity } from "../protocol";
import { byId, clamp } from "./dom";
import type { TextFile } from "./work";

export interface Mark {
    file: string;
    line: number;
    severity: Severity;
    text: string;
}

const cLanguage = StreamLanguage.define(cpp);
const pythonLanguage = StreamLanguage.define(python);
const language = new Compartment();
const isByPage = Annotation.define<boolean>();

const colours = HighlightStyle.define([
    { tag: tags.comment, color: "var(--faint)" },
    { tag: tags.number, color: "var(--accent)" },
    { tag: tags.string, color: "var(--fresh)" },
    { tag: [tags.keyword, tags.typeName, tags.meta], color: "var(--keyword)" },
]);

const setCurrentLine = StateEffect.define<number>();
const currentLine = StateField.define({
    create: () => Decoration.none,
    update(decorations, { effects, state, docChanged }) {
        const number = effects.find((effect) => effect.is(setCurrentLine))?.value;
        if (!number) return number === 0 || docChanged ? Decoration.none : decorations;
        return Decoration.set(Decoration.line({ class: "cm-current" }).range(lineOf(state, number).from));
    },
    provide: (field) => EditorView.decorations.from(field),
});

function lineOf(state: EditorState, number: number): Line {
    return state.doc.line(clamp(number, 1, state.doc.lines));
}

/** This only chooses the colours. Traces and shell scripts have the comments of Python. */
function languageOf({ name, text }: TextFile) {
    return /\.(py|oled|sh)$/.test(name) || /^(# |#!|def |import |from |class \w+.*:$)/m.test(text)
        ? pythonLanguage
        : cLanguage;
}

/** The one change that turns a text into another and keeps their common ends, so that the view does not move. */
function changeBetween(before: string, after: string) {
    const most = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < most && before[head] === after[head]) head++;
    while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

export class Editor {
    private view = new EditorView({ parent: byId("editor", HTMLElement) });
    private states = new WeakMap<TextFile, EditorState>();
    private file?: TextFile;
    private marks: Mark[] = [];

    constructor(private onEdit: () => void) {}

    /** If the file's text has been changed from outside, the user can undo that as a step of its own. */
    show(file: TextFile): void {
        if (this.file) this.states.set(this.file, this.view.state);
        if (file !== this.file) this.view.setState(this.states.get(file) ?? this.newState(file));
        this.file = file;
        const before = this.view.state.doc.toString();
        if (before !== file.text)
            this.view.dispatch({
                changes: changeBetween(before, file.text),
                annotations: [isByPage.of(true), isolateHistory.of("full")],
            });
        this.setMarks(this.marks);
    }

    setMarks(marks: Mark[]): void {
        this.marks = marks;
        if (!this.file) return;
        const diagnostics = marks.filter(({ file }) => file === this.file?.name).map((mark) => this.diagnosticOf(mark));
        const effects = language.reconfigure(languageOf(this.file));
        this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects });
    }

    /** Shows which line the slider is at. With 0, there is none. */
    setCurrent(line: number): void {
        this.view.dispatch({ effects: setCurrentLine.of(line) });
        if (line) this.scrollTo(line);
    }

    focus(): void {
        this.view.focus();
    }

    goTo(line: number): void {
        const { from, text } = lineOf(this.view.state, line);
        this.view.dispatch({ selection: { anchor: from + text.search(/\S|$/) }, scrollIntoView: true });
        this.view.focus();
    }

    /** It scrolls the editor alone, and not the page around it. */
    scrollTo(line: number): void {
        const scroller = this.view.scrollDOM;
        const { top, bottom } = this.view.lineBlockAt(lineOf(this.view.state, line).from);
        if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight)
            scroller.scrollTop = top - scroller.clientHeight / 2;
    }

    private diagnosticOf({ line, severity, text }: Mark): Diagnostic {
        const { from, to, text: code } = lineOf(this.view.state, line);
        return {
            from: from + code.search(/\S|$/),
            to,
            message: text,
            severity: severity === "note" ? "info" : severity,
        };
    }

    private newState(file: TextFile): EditorState {
        return EditorState.create({
            doc: file.text,
            extensions: [
                lintGutter(),
                lineNumbers(),
                history(),
                highlightSpecialChars(),
                indentUnit.of("    "),
                // Ctrl+Enter applies the fix.
                keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
                language.of(languageOf(file)),
                syntaxHighlighting(colours),
                currentLine,
                placeholder("Paste your code here."),
                EditorView.darkTheme.of(true),
                EditorView.contentAttributes.of({ "aria-label": "Code" }),
                EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
                EditorView.updateListener.of(({ docChanged, transactions, state }) => {
                    if (!docChanged || transactions.some((transaction) => transaction.annotation(isByPage))) return;
                    file.text = state.doc.toString();
                    this.onEdit();
                }),
            ],
        });
    }
}
