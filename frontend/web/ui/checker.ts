/** Takes the user's work through the workers, and shows what they find. A new check drops the one that is under way. */
import emulatorScript from "built/emulator.worker";
import interpreterScript from "built/interpreter.worker";
import { messageOf } from "../bytes";
import { isFailure } from "../protocol";
import type { Emulator, Input, Interpreter, Report, ScriptPlace, Severity } from "../protocol";
import { byId, fill, joined, save } from "./dom";
import type { Mark } from "./editor";
import { usualDriver } from "./examples";
import { FindingsPane, isFault, labelOf } from "./findings-pane";
import type { Notice } from "./findings-pane";
import type { InputPane } from "./input-pane";
import { Remote, Stopped } from "./remote";
import { say, showProgress, showWork } from "./status";
import { Viewer } from "./viewer";
import { importsMachine, nameOf, optionsOf } from "./work";
import type { Work } from "./work";

export interface CheckerActions {
    onPanel: (name: string | undefined) => void;
    onOption: (option: string) => void;
    onFixed: (text: string) => void;
    onRunAsScript: () => void;
}

/** What one check has gathered so far. */
interface Check {
    work: Work;
    isEdit: boolean;
    notices: Notice[];
    marks: Mark[];
    wiring?: string;
}

/** A worker that is still busy with an earlier input gets this long, because a new worker takes time to start. */
const patienceMs = 300;

/** The search for a fix replays the input many times. For a longer one, it waits until it is asked for. */
const mostBytesSearchedAtOnce = 20_000;

const recordingName = "recording.oled";
const scriptPanelPath = "/tmp/panel.json";

export class Checker {
    readonly emulator = new Remote<Emulator>(emulatorScript, showProgress);
    readonly findings = new FindingsPane();
    readonly viewer: Viewer;
    private interpreter = new Remote<Interpreter>(interpreterScript, showProgress);
    private check?: Check;
    private timer?: number;

    constructor(
        private input: InputPane,
        private actions: CheckerActions,
    ) {
        const showLine = (line: number) =>
            input.editor.setCurrent(this.check?.work.mode === "code" && input.showsFirstFile ? line : 0);
        this.viewer = new Viewer(this.emulator, showLine, (error) => this.giveUp(error));
        byId("stop", HTMLButtonElement).onclick = () => this.stop();
    }

    /** An edit waits for a pause in the typing. */
    start(work: Work, isEdit = false): void {
        const check = (this.check = { work, isEdit, notices: [], marks: [] });
        const pauseMs = work.mode === "code" ? 120 : 400;
        this.viewer.freeze();
        this.findings.disableFix();
        showWork("Reading");
        clearTimeout(this.timer);
        this.timer = window.setTimeout(() => void this.perform(check, () => this.run(check)), isEdit ? pauseMs : 0);
    }

    async savePicture(): Promise<void> {
        const picture = await this.emulator.call("picture");
        if (picture) save(`${this.stem}.png`, picture);
        else say("There is no picture to save.");
    }

    private get stem(): string {
        return (this.check ? nameOf(this.check.work) : "").replace(/^.*\/|\.\w*$/g, "") || "glass";
    }

    private stop(): void {
        clearTimeout(this.timer);
        this.emulator.stop();
        this.interpreter.stop();
        if (this.check) this.showNoVerdict(this.check, "The work was stopped.");
        this.check = undefined;
        showWork("");
    }

    private giveUp(error: unknown): void {
        if (!this.check) return;
        this.addNotice(this.check, "error", "The page has failed", messageOf(error));
        this.showNoVerdict(this.check, "There is no picture.");
    }

    private async perform(check: Check, act: () => Promise<void>): Promise<void> {
        try {
            await act();
        } catch (error) {
            if (check === this.check && !(error instanceof Stopped)) this.giveUp(error);
        }
        if (check === this.check) showWork("");
    }

    /** Gives the result, unless another check has begun meanwhile. */
    private async within<T>(check: Check, call: Promise<T>): Promise<T> {
        const result = await call;
        if (check !== this.check) throw new Stopped();
        return result;
    }

    private async run(check: Check): Promise<void> {
        const { work } = check;
        await this.within(
            check,
            Promise.all([this.emulator, this.interpreter].map((one) => one.finishWithin(patienceMs))),
        );
        performance.mark("start");
        if (work.mode !== "script") this.input.showPrinted("");
        if (!work.capture && !work.files[0]?.text.trim()) {
            this.showNoVerdict(
                check,
                work.mode === "capture" ? "Drop a capture to see its glass." : "Paste code to see its glass.",
            );
            return;
        }
        const input = work.mode === "script" ? await this.record(check) : this.inputOf(check);
        const verdict = input && (await this.within(check, this.emulator.call("open", input)));
        if (verdict && isFailure(verdict))
            this.addNotice(check, "error", "The input cannot be used", verdict.failure, verdict.options);
        for (const { text, options } of verdict?.warnings ?? [])
            this.addNotice(check, "warning", "About the input", text, options);
        if (!verdict || isFailure(verdict)) {
            this.showNoVerdict(check, "There is no picture. The findings say why.");
            return;
        }
        await this.showReport(check, verdict);
        performance.measure("verdict", "start"); // for the benchmark

        showWork("Listing the commands");
        const timeline = await this.within(check, this.emulator.call("index"));
        if (timeline && !isFailure(timeline)) {
            await this.within(check, this.viewer.showTimeline(verdict, timeline));
        } else {
            this.viewer.showNoTimeline();
            say(timeline?.failure ?? "");
        }

        const isShort = timeline && !isFailure(timeline) && timeline.byteCount <= mostBytesSearchedAtOnce;
        if (work.mode === "script" || !verdict.findings.some(isFault)) this.findings.hideFix();
        else if (isShort) await this.searchFix(check, false);
        else this.findings.offerSearch(() => void this.perform(check, () => this.searchFix(check, true)));
    }

    private inputOf(check: Check): Input {
        const { mode, files, capture, settings } = check.work;
        if (mode === "code" && importsMachine(files[0]?.text ?? ""))
            check.notices.push({
                severity: "note",
                title: "This is MicroPython",
                text: "Only its init is read here. The MicroPython tab runs the whole script, and shows its picture.",
                actions: [{ label: "Run it as MicroPython", act: this.actions.onRunAsScript }],
            });
        const texts = [...files, ...(settings.panelFile ? [settings.panelFile] : [])];
        return {
            files: [...(capture?.files ?? []), ...texts.map(({ name, text }) => ({ name, content: text }))],
            path: nameOf(check.work),
            options: optionsOf(settings),
        };
    }

    /** Runs a script, and gives its recording as the input. */
    private async record(check: Check): Promise<Input | undefined> {
        const { files, settings } = check.work;
        const panelFiles = settings.panelFile?.name === settings.panel ? [settings.panelFile] : [];
        const texts = Object.fromEntries([usualDriver(), ...files].map(({ name, text }) => [name, text]));
        const hostFiles = Object.fromEntries(panelFiles.map(({ text }) => [scriptPanelPath, text]));
        const options = optionsOf({
            ...settings,
            panel: panelFiles.length ? scriptPanelPath : settings.panel,
            assumesInit: false,
        });
        showWork("Running the script");
        const run = await this.within(
            check,
            this.interpreter.call("run", texts, nameOf(check.work), options, hostFiles),
        );
        this.input.showPrinted(isFailure(run) ? "" : run.printed);
        if (isFailure(run)) {
            this.addNotice(check, "error", "The script cannot be run", run.failure);
            return undefined;
        }
        if (run.error) {
            const { file, line, message } = run.error;
            this.addNotice(
                check,
                "error",
                "The script has failed",
                file && line ? `${file}:${line}: ${message}` : message,
            );
        }
        for (const warning of run.warnings) this.addNotice(check, "note", "About the script", warning);
        check.wiring = run.wiring;
        showWork("Reading");
        return {
            files: [
                { name: recordingName, content: run.recording },
                ...panelFiles.map(({ name, text }) => ({ name, content: text })),
            ],
            path: recordingName,
            options: optionsOf({ ...settings, options: "" }),
        };
    }

    /** A text that begins with a file and a line is marked there too. `options` are those that it advises. */
    private addNotice(check: Check, severity: Severity, title: string, text: string, options: string[] = []): void {
        const [, file = "", number] = /^(.+?):(\d+):/.exec(text) ?? [];
        const line = Number(number);
        const actions = options.map((option) => ({ label: labelOf(option), act: () => this.actions.onOption(option) }));
        if (check.work.files.some(({ name }) => name === file)) {
            check.marks.push({ file, line, severity, text });
            actions.push({ label: `Go to line ${line}`, act: () => this.input.goTo(file, line) });
        }
        check.notices.push({ severity, title, text, actions });
    }

    private showHeading(work: Work, words: string): void {
        fill(byId("name", HTMLElement), nameOf(work));
        fill(byId("description", HTMLElement), words);
    }

    private showNoVerdict(check: Check, reason: string): void {
        this.showHeading(check.work, "");
        byId("save", HTMLButtonElement).disabled = true;
        fill(byId("reading", HTMLElement));
        this.viewer.showNothing(reason, check.isEdit);
        this.findings.showNotices(check.notices);
        this.input.editor.setMarks(check.marks);
        this.actions.onPanel(undefined);
    }

    private async placesOf(check: Check, report: Report): Promise<(ScriptPlace | undefined)[]> {
        const lines = report.findings.map(({ line }) => line);
        if (check.work.mode === "script") return this.within(check, this.interpreter.call("places", lines));
        return lines.map((line) => (line ? { file: nameOf(check.work), line } : undefined));
    }

    private async showReport(check: Check, report: Report): Promise<void> {
        const { work } = check;
        const places = await this.placesOf(check, report);
        const format = work.mode === "script" ? "MicroPython" : report.format;
        const choices = check.wiring ?? report.choices;
        this.showHeading(work, joined(report.panel.name, report.panel.controller, report.bus, format));
        fill(
            byId("reading", HTMLElement),
            choices && `Read as ${choices}. `,
            report.guess && `The panel is ${report.panel.name}, ${report.guess}.`,
        );
        byId("save", HTMLButtonElement).disabled = false;
        this.actions.onPanel(report.panel.name);
        this.findings.show(report, check.notices, {
            placeOf: (index) => (places[index] ? `line ${places[index].line}` : (report.findings[index]?.time ?? "")),
            onChoose: (index) => {
                const place = work.mode === "capture" ? undefined : places[index];
                if (place) this.input.goTo(place.file, place.line);
                else this.viewer.goToFinding(index);
            },
            onOption: this.actions.onOption,
        });
        const marks = report.findings.flatMap(({ severity, rule, message, fix }, index) => {
            const place = places[index];
            return place ? [{ ...place, severity, text: `${rule}: ${message} ${fix}` }] : [];
        });
        this.input.editor.setMarks([...check.marks, ...marks]);
        if (!check.isEdit && marks[0] && marks[0].severity !== "note") this.input.editor.scrollTo(marks[0].line);
        await this.within(check, this.viewer.showEnd(report));
    }

    private async searchFix(check: Check, isAskedFor: boolean): Promise<void> {
        showWork("Searching for a fix");
        this.findings.disableFix();
        const fix = await this.within(check, this.emulator.call("fix", check.work.files[0]?.text ?? ""));
        if (!fix) return;
        if (isAskedFor && !fix.changes.length) say("No change to the bytes was found that clears a finding.");
        const text = fix.changes.some(({ isInText }) => isInText) ? fix.text : undefined;
        this.findings.showFix(
            fix,
            text === undefined
                ? { label: "Save the repaired trace", act: () => void this.perform(check, () => this.saveRepaired()) }
                : { label: "Apply the fix", act: () => this.actions.onFixed(text) },
        );
    }

    private async saveRepaired(): Promise<void> {
        const trace = await this.emulator.call("repairedTrace");
        if (trace) save(`${this.stem}-repaired.oled`, trace);
    }
}
