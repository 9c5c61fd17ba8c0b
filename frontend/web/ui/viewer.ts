/** The glass, the commands and the slider, which all show the same place in the input. */
import type { Emulator, Goal, Report, Timeline } from "../protocol";
import { CommandsPane } from "./commands-pane";
import type { Listing } from "./commands-pane";
import { GlassPane } from "./glass-pane";
import { Stopped } from "./remote";
import type { Remote } from "./remote";
import { Transport, countsTime } from "./transport";

export class Viewer {
    readonly transport = new Transport((goal) => {
        this.goal = goal;
        void this.draw();
    });
    private glass = new GlassPane(() => void this.draw());
    private commands = new CommandsPane((rows) => this.transport.go({ rows }));
    private timeline?: Timeline;

    /** There is none while no input is open. */
    private goal?: Goal;
    private drawing?: Promise<void>;
    private isOutdated = false;

    /** `onLine` gets the line of the place that is shown, or 0 at the end. */
    constructor(
        private emulator: Remote<Emulator>,
        private onLine: (line: number) => void,
        private onError: (error: unknown) => void,
    ) {}

    /** The input is about to be read again. What is shown stays until then. */
    freeze(): void {
        this.goal = this.timeline = undefined;
        this.transport.pause();
    }

    showNothing(reason: string, keepsPicture: boolean): void {
        this.freeze();
        this.glass.showNothing(reason, keepsPicture);
        this.showNoTimeline();
    }

    showNoTimeline(): void {
        this.transport.show(undefined);
        void this.commands.show(undefined);
    }

    async showEnd(report: Report): Promise<void> {
        this.glass.setReport(report);
        this.goal = "end";
        await this.draw();
    }

    async showTimeline(report: Report, timeline: Timeline): Promise<void> {
        const flags: Listing["flags"] = new Map();
        for (const [index, finding] of report.findings.entries()) {
            const rows = timeline.findings[index]?.rows ?? 0;
            if (!flags.has(rows)) flags.set(rows, finding);
        }
        this.timeline = timeline;
        this.goal = "end";
        this.transport.show(
            timeline,
            report.findings.map(({ severity }) => severity),
        );
        await this.commands.show({
            rowCount: timeline.rowCount,
            showsTime: countsTime(timeline) && !report.isCode,
            isCode: report.isCode,
            flags,
            fetch: (first, count) => this.guarded(this.emulator.call("rows", first, count)),
        });
        await this.draw();
    }

    goToFinding(index: number): void {
        const place = this.timeline?.findings[index];
        if (place) this.transport.go({ rows: place.rows });
    }

    private async guarded<T>(call: Promise<T>): Promise<T | undefined> {
        try {
            return await call;
        } catch (error) {
            if (!(error instanceof Stopped)) this.onError(error);
            return undefined;
        }
    }

    /** One picture is asked for at a time. Goals that come meanwhile are skipped, but for the last. */
    private draw(): Promise<void> {
        this.isOutdated = true;
        return (this.drawing ??= this.drawUntilCurrent());
    }

    private async drawUntilCurrent(): Promise<void> {
        while (this.isOutdated) {
            this.isOutdated = false;
            await this.drawGoal(this.goal);
        }
        this.drawing = undefined;
    }

    private async drawGoal(goal: Goal | undefined): Promise<void> {
        const view = goal && (await this.guarded(this.emulator.call("show", goal, ...this.glass.room)));
        if (!view || !this.goal) return;
        this.glass.draw(view, goal === "end");
        if (!this.timeline) return;
        this.transport.showPlace(view, goal);
        this.onLine(goal === "end" ? 0 : view.line);
        if (goal === this.goal) void this.commands.setCurrent(view.rows);
    }
}
