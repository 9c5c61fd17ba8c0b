/** What the window and its two workers say to each other. replies.c and page.c fill in the emulator's answers. */

export interface Failure {
    failure: string;
}

export function isFailure(reply: object): reply is Failure {
    return "failure" in reply;
}

export interface Panel {
    name: string;
    description: string;
    controller: string;
    width: number;
    height: number;
}

/** A name may have folders before it. */
export interface InputFile {
    name: string;
    content: Blob | string;
}

export interface Input {
    files: InputFile[];
    /** The file or the folder to read. The other files are there for it, as headers or as the panel. */
    path: string;
    /** As on the command line. */
    options: string[];
}

export type Severity = "note" | "warning" | "error";

export interface Finding {
    rule: string;
    severity: Severity;
    message: string;
    fix: string;
    source: string;
    /** In words; empty at the start. */
    time: string;
    /** The option that the fix advises, or empty. */
    option: string;
    /** 0 if it has none. */
    line: number;
    count: number;
    isAllowed: boolean;
    isAssumed: boolean;
    /** It follows from the nearest finding above it that is no consequence. */
    isConsequence: boolean;
    explainsDark: boolean;
}

export interface Report {
    panel: Panel;
    /** Why this panel, if it was guessed; else empty. */
    guess: string;
    format: string;
    choices: string;
    bus: string;
    isCode: boolean;
    hasTestCard: boolean;
    findings: Finding[];
    unchecked: { rule: string; why: string }[];
}

/** The options are those that a warning advises, or that the failure does. */
export type Verdict = (Report | Failure) & { warnings?: { text: string; options: string[] }[]; options?: string[] };

export interface Timeline {
    rowCount: number;
    byteCount: number;
    seconds: number;
    bytesTakeTime: boolean;
    /** The traffic in each equal part of the time. */
    activity: number[];
    /** For each finding of the report, its time and the number of rows up to it. */
    findings: { rows: number; seconds: number }[];
}

export interface Row {
    time: string;
    line: number;
    /** The bytes, the name and the detail, with a tab between them. */
    words: string;
    /** The chip does not know these bytes, or ignores them. */
    isOdd: boolean;
}

export type Goal = "end" | { seconds: number } | { rows: number };

export interface Place {
    seconds: number;
    byte: number;
    /** The number of rows that have begun, and the line of the last. */
    rows: number;
    line: number;
    /** The picture changes with time alone. */
    isAnimating: boolean;
}

export interface Glass {
    image: ImageData;
    isLit: boolean;
    luminance: number;
    frameRate: number;
    /** A sentence, if the picture is the mean of several frames; else empty. */
    mean: string;
}

export interface Fix {
    changes: { text: string; isInText: boolean; clears: string[] }[];
    /** The input with those changes that are in the text. */
    text?: string;
    /** The rules of the errors and warnings for which no fix was found. */
    left: string[];
}

/** A call that gives undefined came when no input was open, or before index(). */
export interface Emulator {
    panels(): { version: string; panels: Panel[] };
    open(input: Input): Promise<Verdict>;
    index(): Timeline | Failure | undefined;
    rows(first: number, count: number): Row[] | undefined;
    /** The image fits into that many pixels. */
    show(goal: Goal, width: number, height: number): (Place & Glass) | undefined;
    picture(): Promise<Blob | undefined>;
    /** `text` is that of the input, or empty if the fix cannot be written into it. */
    fix(text: string): Fix | undefined;
    repairedTrace(): Blob | undefined;
}

export interface ScriptPlace {
    file: string;
    line: number;
}

export interface ScriptRun {
    recording: string;
    printed: string;
    wiring: string;
    warnings: string[];
    error?: { message: string; file?: string; line?: number };
}

export type Texts = Record<string, string>;

export interface Interpreter {
    /** `hostFiles` are those that the options name, by their absolute paths. */
    run(files: Texts, main: string, options: string[], hostFiles: Texts): Promise<ScriptRun | Failure>;
    /** Where the script of the last run was at each of these lines of its recording. */
    places(lines: number[]): (ScriptPlace | undefined)[];
}

export interface Call {
    id: number;
    method: string;
    values: unknown[];
}

export type Answer = { progress: number } | { id: number; value: unknown } | { id: number; error: string };
