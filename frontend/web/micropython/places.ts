/* Which lines of the script made each statement of the recording. They are matched by their time. */
import type { Place } from "./internals";

const microsecondsOf: Record<string, number> = { ps: 1e-6, ns: 1e-3, us: 1, ms: 1e3, s: 1e6 };

/** Less than any call takes, and more than the rounding of a time. */
const toleranceUs = 0.01;

const textOf = (place: Place) => `${place.file}:${place.line}`;

export class CallLog {
    private readonly calls: { timeUs: number; stack: Place[] }[] = [];
    private readonly stacks = new Map<string, Place[]>();

    constructor(private readonly main: string) {}

    add(timeUs: number, places: Place[]): void {
        const key = places.map(textOf).join(" ");
        const stack = this.stacks.get(key) ?? places;
        this.stacks.set(key, stack);
        if (stack !== this.calls.at(-1)?.stack) {
            this.calls.push({ timeUs, stack });
        }
    }

    /** Gives each statement of traffic a comment with its calls. Lines are counted from 1 in `placeOf`. */
    annotate(recording: string): { recording: string; placeOf: (recordingLine: number) => Place | undefined } {
        const stackOfLine: (Place[] | undefined)[] = [];
        let next = 0;
        let stack: Place[] | undefined;
        const lines = recording.split("\n").map((line, index) => {
            const [, number = "", unit = ""] = /^at ([\d.]+)(\w+)$/.exec(line) ?? [];
            if (number) {
                const timeUs = Number(number) * (microsecondsOf[unit] ?? 0) + toleranceUs;
                while ((this.calls[next]?.timeUs ?? Infinity) <= timeUs) {
                    next++;
                }
                stack = this.calls[next - 1]?.stack;
            } else if (line.startsWith("again")) {
                stack = undefined; // The repeated statements may have moved time.
            } else if (stack?.length && /^(cmd|data|i2c|pin|rail|clock)/.test(line)) {
                stackOfLine[index + 1] = stack;
                const comment = stack.map(textOf).join(" > ");
                return `${line}  # ${comment.replace(/\p{Cc}/gu, "?")}`;
            }
            return line;
        });
        const helpers = this.helperLines();
        const placeOf = (recordingLine: number) => {
            const own = stackOfLine[recordingLine]?.filter((place) => place.file === this.main);
            return own?.findLast((place) => !helpers.has(textOf(place))) ?? own?.[0];
        };
        return { recording: lines.join("\n"), placeOf };
    }

    /** A line that is reached from several others, as in write_cmd(), says less about a byte than its caller does. */
    private helperLines(): Set<string> {
        const callerOf = new Map<string, string>();
        const helpers = new Set<string>();
        for (const stack of this.stacks.values()) {
            let callers = "";
            for (const line of stack.map(textOf)) {
                if ((callerOf.get(line) ?? callers) !== callers) {
                    helpers.add(line);
                }
                callerOf.set(line, callers);
                callers += ` ${line}`;
            }
        }
        return helpers;
    }
}
