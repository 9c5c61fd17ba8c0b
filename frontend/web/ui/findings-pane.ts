/** The findings, the proven fix, and what the input could not show. */
import type { Finding, Fix, Report, Severity } from "../protocol";
import { button, byId, counted, element, fill, joined } from "./dom";

export interface FindingActions {
    /** Where a finding is, in words; empty if that is not known. */
    placeOf: (index: number) => string;
    onChoose: (index: number) => void;
    onOption: (option: string) => void;
}

export interface Action {
    label: string;
    act: () => void;
}

/** Something about the input itself, and not about the display. */
export interface Notice {
    severity: Severity;
    title: string;
    text: string;
    actions: Action[];
}

const severities: Severity[] = ["error", "warning", "note"];

const optionLabels: Record<string, string> = {
    "--assume-init": "Assume the init",
    "--rotate 180": "Rotate by 180°",
    "--rotate 0": "Do not rotate",
    "--panel": "Choose the panel",
};

export function labelOf(option: string): string {
    return optionLabels[option] ?? (option.includes(" ") ? `Use ${option}` : `Give ${option}`);
}

export function isFault(finding: Finding): boolean {
    return finding.severity !== "note" && !finding.isAllowed;
}

function tallyOf(findings: Finding[]): string {
    const counts = severities.map((severity) => {
        const count = findings.filter((finding) => finding.severity === severity).length;
        return count ? counted(count, severity) : "";
    });
    return counts.filter(Boolean).join(", ") || "none";
}

function noticeCard({ severity, title, text, actions }: Notice): HTMLElement {
    return element(
        "article",
        `card notice ${severity}`,
        element("h3", "", title),
        element("p", "", text),
        ...actions.map(({ label, act }) => button("", label, act)),
    );
}

function findingCard(finding: Finding, index: number, actions: FindingActions): HTMLElement {
    const { option } = finding;
    const choose = button("place", actions.placeOf(index) || "show", () => actions.onChoose(index));
    choose.title = "Go to this finding";
    const label = joined(finding.count > 1 && `${finding.count} times`, finding.isAllowed && "allowed");
    return element(
        "article",
        `card finding ${finding.severity}${finding.isConsequence ? " consequence" : ""}`,
        element(
            "header",
            "",
            element("h3", "", finding.rule),
            element("span", "dim", label),
            element("span", "severity", finding.severity),
            choose,
        ),
        element("p", "message", finding.message),
        finding.isAssumed &&
            element("p", "dim", "What the chip does then is not documented, so the picture is assumed."),
        finding.fix && element("p", "advice", finding.fix),
        option && button("", labelOf(option), () => actions.onOption(option)),
        finding.source && element("p", "source", `Source: ${finding.source}.`),
    );
}

function uncheckedList(unchecked: Report["unchecked"]): HTMLElement {
    const reasons = [...new Set(unchecked.map(({ why }) => why))];
    const rulesOf = (reason: string) => unchecked.filter(({ why }) => why === reason).map(({ rule }) => rule);
    return element(
        "details",
        "unchecked",
        element("summary", "", `Not checked: ${counted(unchecked.length, "rule")} that this input cannot show`),
        ...reasons.map((reason) => element("p", "", element("span", "dim", rulesOf(reason).join(", ")), `: ${reason}`)),
    );
}

export class FindingsPane {
    private list = byId("findings", HTMLElement);
    private fixCard = byId("fix", HTMLElement);
    private tally = byId("tally", HTMLElement);

    show(report: Report, notices: Notice[], actions: FindingActions): void {
        const { findings, unchecked } = report;
        const cards = findings.flatMap((finding, index) => {
            const isFirstConsequence = finding.isConsequence && !findings[index - 1]?.isConsequence;
            return [
                isFirstConsequence && element("p", "leads", "This leads to:"),
                findingCard(finding, index, actions),
            ];
        });
        const isFine = !findings.some(isFault) && !notices.some(({ severity }) => severity !== "note");
        this.tally.textContent = tallyOf(findings);
        fill(
            this.list,
            ...notices.map(noticeCard),
            isFine && element("p", "fine", "No error and no warning was found."),
            ...cards,
            unchecked.length > 0 && uncheckedList(unchecked),
        );
        if (!findings.some(isFault)) this.hideFix();
    }

    showNotices(notices: Notice[]): void {
        fill(this.tally, notices.some(({ severity }) => severity === "error") && "no verdict");
        fill(this.list, ...notices.map(noticeCard));
        this.hideFix();
    }

    hideFix(): void {
        this.fixCard.hidden = true;
        fill(this.fixCard);
    }

    /** The fix that is shown is for a text that has changed since. It stays until the next one, so nothing jumps. */
    disableFix(): void {
        for (const control of this.fixCard.querySelectorAll("button")) control.disabled = true;
    }

    offerSearch(search: () => void): void {
        this.fixCard.hidden = false;
        fill(
            this.fixCard,
            element("header", "", element("h3", "", "Fix"), button("primary", "Search for a fix", search)),
        );
    }

    showFix(fix: Fix, action: Action): void {
        const { changes } = fix;
        const left = [...new Set(fix.left)].join(", ");
        const isPartlyInText = changes.some(({ isInText }) => isInText);
        const items = changes.map(({ text, isInText, clears }) => {
            const item = element("li", "", text, isPartlyInText && !isInText && " Make this change yourself.");
            item.title = `It clears ${clears.join(", ")}.`;
            return item;
        });
        const outcome = left ? `No fix was found for ${left}.` : "No error or warning is left.";
        this.fixCard.hidden = !changes.length;
        fill(
            this.fixCard,
            element("header", "", element("h3", "", "Proven fix"), button("primary", action.label, action.act)),
            element("ul", "", ...items),
            element("p", "source", `A replay of the whole input has proven this. ${outcome}`),
        );
    }

    /** Presses the fix's button, if there is one. */
    pressFix(): void {
        if (!this.fixCard.hidden) this.fixCard.querySelector("button")?.click();
    }
}
