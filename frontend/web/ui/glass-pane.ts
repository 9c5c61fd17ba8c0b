/** The picture of the glass, with its figures, and the reason if it is dark. */
import type { Finding, Glass, Report } from "../protocol";
import { byId, element, fill, joined } from "./dom";

export class GlassPane {
    private stage = byId("stage", HTMLElement);
    private canvas = byId("glass", HTMLCanvasElement);
    private notice = byId("glass-notice", HTMLElement);
    private report?: Report;

    constructor(onResize: () => void) {
        new ResizeObserver(onResize).observe(this.stage);
    }

    /** In the pixels of the screen, so that each dot of the glass is drawn sharp. */
    get room(): [number, number] {
        return [this.stage.clientWidth * devicePixelRatio, this.stage.clientHeight * devicePixelRatio];
    }

    setReport(report: Report): void {
        this.report = report;
        const { width, height } = report.panel;
        byId("glass-size", HTMLElement).textContent = joined(`${width} × ${height}`, report.hasTestCard && "test card");
    }

    draw(glass: Glass, isAtEnd: boolean): void {
        const { image } = glass;
        if (this.canvas.width !== image.width) this.canvas.width = image.width;
        if (this.canvas.height !== image.height) this.canvas.height = image.height;
        this.canvas.style.width = `${image.width / devicePixelRatio}px`;
        this.canvas.getContext("2d")?.putImageData(image, 0, 0);
        this.canvas.classList.remove("stale");
        this.canvas.ariaLabel = glass.isLit ? "The glass is lit." : "The glass is dark.";
        byId("glass-figures", HTMLElement).textContent = glass.isLit
            ? joined(
                  `${glass.frameRate.toFixed(1)} Hz`,
                  `${glass.luminance.toFixed(0)} cd/m²`,
                  glass.mean && "mean light",
              )
            : "";
        byId("glass-figures", HTMLElement).title = glass.mean;
        const cause = isAtEnd ? this.report?.findings.find((finding) => finding.explainsDark) : undefined;
        if (glass.isLit) fill(this.notice);
        else this.explainDark(cause, isAtEnd);
    }

    /** While the user types, the last picture stays faintly, so that the glass does not flash. */
    showNothing(reason: string, keepsPicture: boolean): void {
        if (!keepsPicture) this.canvas.getContext("2d")?.clearRect(0, 0, this.canvas.width, this.canvas.height);
        this.canvas.classList.add("stale");
        this.canvas.ariaLabel = reason;
        fill(byId("glass-size", HTMLElement));
        fill(byId("glass-figures", HTMLElement));
        fill(this.notice, element("p", "dim", reason));
    }

    private explainDark(cause: Finding | undefined, isAtEnd: boolean): void {
        const heading = isAtEnd && !cause ? "The display is off." : "The glass is dark.";
        fill(
            this.notice,
            element("p", cause ? "error strong" : "dim", heading),
            cause && element("p", "", cause.message),
        );
    }
}
