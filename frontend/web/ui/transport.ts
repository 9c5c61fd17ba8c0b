/** The slider and its buttons. It decides which place is wanted, and its owner shows that place. */
import type { Goal, Place, Severity, Timeline } from "../protocol";
import { byId, clamp, element, fill, joined } from "./dom";

/** A slider of commands suits an init, where a few delays would squeeze all the rest into points. */
const mostRowsOnSlider = 200;
const timeSteps = 1000;
const rowsPerSecond = 6;

/** A tab that was hidden does not make up for it. */
const longestTickSeconds = 0.1;

export function countsTime({ seconds, bytesTakeTime, rowCount }: Timeline): boolean {
    return seconds > 0 && (bytesTakeTime || rowCount > mostRowsOnSlider);
}

export class Transport {
    private slider = byId("slider", HTMLInputElement);
    private playButton = byId("play", HTMLButtonElement);
    private speed = byId("speed", HTMLSelectElement);
    private timeline?: Timeline;
    private place?: Place;
    private goal: Goal = "end";
    private frameRequest?: number;

    constructor(private onGoal: (goal: Goal) => void) {
        this.slider.oninput = () => this.go(this.goalAt(this.slider.valueAsNumber / Number(this.slider.max)));
        this.playButton.onclick = () => this.togglePlay();
        byId("previous", HTMLButtonElement).onclick = () => this.step(-1);
        byId("next", HTMLButtonElement).onclick = () => this.step(1);
    }

    /** The input is then at its end. `severities` are those of the timeline's findings. */
    show(timeline: Timeline | undefined, severities: Severity[] = []): void {
        this.pause();
        this.timeline = timeline;
        this.goal = "end";
        byId("transport", HTMLFieldSetElement).disabled = !timeline;
        this.slider.value = this.slider.max = String(timeline && !countsTime(timeline) ? timeline.rowCount : timeSteps);
        const pins = (timeline?.findings ?? []).map((place, index) => {
            const pin = element("span", `pin ${severities[index] ?? "note"}`);
            pin.style.left = `${100 * this.fractionOf(place)}%`;
            return pin;
        });
        fill(byId("pins", HTMLElement), ...pins.reverse());
        fill(byId("place", HTMLElement));
        this.drawActivity(timeline && countsTime(timeline) ? timeline.activity : []);
    }

    /** The slider stays where it is if a later goal is wanted already. */
    showPlace(place: Place, goal: Goal): void {
        this.place = place;
        if (!this.timeline) return;
        const time = (place.seconds > 0 || this.timeline.seconds > 0) && `${place.seconds.toFixed(6)} s`;
        const words = joined(time, `byte ${place.byte} of ${this.timeline.byteCount}`.replaceAll(" ", "\u00a0"));
        byId("place", HTMLElement).textContent = this.slider.ariaValueText = words;
        if (goal === this.goal)
            this.slider.valueAsNumber = Math.round(this.fractionOf(place) * Number(this.slider.max));
    }

    go(goal: Goal): void {
        this.pause();
        this.want(goal);
    }

    /** Goes one command on or back. */
    step(direction: number): void {
        if (!this.timeline || !this.place) return;
        const rows = (typeof this.goal === "object" && "rows" in this.goal ? this.goal : this.place).rows + direction;
        this.go(rows > this.timeline.rowCount ? "end" : { rows: Math.max(0, rows) });
    }

    togglePlay(): void {
        if (this.frameRequest !== undefined) this.pause();
        else if (this.timeline && this.place) this.play(this.timeline, this.place);
    }

    private play(timeline: Timeline, from: Place): void {
        const restarts = this.goal === "end" && !from.isAnimating;
        let { seconds, rows } = restarts ? { seconds: 0, rows: 0 } : from;
        let lastMs: number | undefined;
        const tick = (nowMs: number) => {
            const elapsed = Math.min((nowMs - (lastMs ?? nowMs)) / 1000, longestTickSeconds) * Number(this.speed.value);
            lastMs = nowMs;
            this.frameRequest = requestAnimationFrame(tick);
            if (!countsTime(timeline) && rows < timeline.rowCount) {
                rows = Math.min(rows + elapsed * rowsPerSecond, timeline.rowCount);
                seconds = timeline.seconds;
                this.want({ rows: Math.floor(rows) });
            } else if ((seconds += elapsed) < timeline.seconds || this.place?.isAnimating) {
                this.want({ seconds }); // A scroll or a fade goes on after the input has ended.
            } else {
                this.go("end");
            }
        };
        this.frameRequest = requestAnimationFrame(tick);
        this.playButton.textContent = "Pause";
    }

    pause(): void {
        if (this.frameRequest !== undefined) cancelAnimationFrame(this.frameRequest);
        this.frameRequest = undefined;
        this.playButton.textContent = "Play";
    }

    private want(goal: Goal): void {
        this.goal = goal;
        this.onGoal(goal);
    }

    private goalAt(fraction: number): Goal {
        if (!this.timeline || !(fraction < 1)) return "end";
        if (fraction > 0 && countsTime(this.timeline)) return { seconds: fraction * this.timeline.seconds };
        return { rows: Math.round(fraction * this.timeline.rowCount) };
    }

    private fractionOf({ seconds, rows }: { seconds: number; rows: number }): number {
        if (!this.timeline) return 1;
        const fraction = countsTime(this.timeline) ? seconds / this.timeline.seconds : rows / this.timeline.rowCount;
        return clamp(fraction || 0, 0, 1);
    }

    private drawActivity(activity: number[]): void {
        const canvas = byId("activity", HTMLCanvasElement);
        canvas.width = activity.length || 1;
        const context = canvas.getContext("2d");
        const most = Math.max(...activity);
        if (!context) return;
        context.fillStyle = getComputedStyle(canvas).color;
        for (const [x, steps] of activity.entries())
            if (steps) context.fillRect(x, canvas.height, 1, -canvas.height * (0.25 + (0.55 * steps) / most));
    }
}
