/** The list of commands. It may have millions of rows, so only those in sight are fetched and made. */
import type { Row, Severity } from "../protocol";
import { byId, clamp, element, fill } from "./dom";

export interface Listing {
    rowCount: number;
    /** The first column gives the time, or else the line. */
    showsTime: boolean;
    isCode: boolean;
    /** By the number of a row, which counts from 1. */
    flags: Map<number, { severity: Severity; rule: string }>;
    fetch: (first: number, count: number) => Promise<Row[] | undefined>;
}

const rowHeight = 21; // as in style.css
const spareRows = 20;

/** A browser cannot scroll over much more than this. A longer list scrolls faster instead. */
const mostHeight = 8_000_000;

export class CommandsPane {
    private list = byId("commands", HTMLElement);
    private extent = byId("commands-extent", HTMLElement);
    private block = byId("commands-block", HTMLElement);
    private listing?: Listing;
    private current = 0;
    private isFetching = false;
    private isOutdated = false;

    /** `onChoose` gets the number of a row. */
    constructor(private onChoose: (row: number) => void) {
        this.list.onscroll = () => void this.refresh();
        this.list.onkeydown = (event) => this.takeKey(event);
        new ResizeObserver(() => void this.refresh()).observe(this.list);
    }

    async show(listing: Listing | undefined): Promise<void> {
        this.listing = listing;
        this.extent.style.height = `${Math.min((listing?.rowCount ?? 0) * rowHeight, mostHeight)}px`;
        this.current = listing?.rowCount ?? 0;
        if (!listing) fill(this.block);
        await this.setCurrent(this.current);
    }

    async setCurrent(row: number): Promise<void> {
        this.current = row;
        fill(byId("commands-count", HTMLElement), this.listing && `${row} of ${this.listing.rowCount}`);
        const top = this.list.scrollTop * this.ratio;
        const wanted = clamp(top, row * rowHeight - this.list.clientHeight, (row - 1) * rowHeight);
        if (wanted !== top) this.list.scrollTop = (wanted > top ? Math.ceil : Math.floor)(wanted / this.ratio);
        await this.refresh();
    }

    /** How many pixels of the rows pass for one pixel that is scrolled. */
    private get ratio(): number {
        const height = (this.listing?.rowCount ?? 0) * rowHeight;
        return height > mostHeight ? (height - this.list.clientHeight) / (mostHeight - this.list.clientHeight) : 1;
    }

    private takeKey(event: KeyboardEvent): void {
        const page = Math.floor(this.list.clientHeight / rowHeight);
        const steps: Record<string, number> = {
            ArrowDown: 1,
            ArrowUp: -1,
            PageDown: page,
            PageUp: -page,
            Home: -Infinity,
            End: Infinity,
        };
        const step = steps[event.key];
        if (!step || !this.listing?.rowCount) return;
        event.preventDefault();
        this.current = clamp(this.current + step, 1, this.listing.rowCount);
        this.onChoose(this.current);
    }

    private async refresh(): Promise<void> {
        this.isOutdated = true;
        if (this.isFetching) return;
        this.isFetching = true;
        for (let listing; this.isOutdated && (listing = this.listing);) {
            this.isOutdated = false;
            const { scrollTop, clientHeight } = this.list;
            const first = Math.max(0, Math.floor((scrollTop * this.ratio) / rowHeight) - spareRows);
            const rows = await listing.fetch(first, Math.ceil(clientHeight / rowHeight) + 2 * spareRows);
            if (!rows || listing !== this.listing) continue;
            this.block.style.top = `${first * rowHeight - scrollTop * (this.ratio - 1)}px`;
            this.fillRows(listing, rows, first);
        }
        this.isFetching = false;
    }

    private fillRows(listing: Listing, rows: Row[], first: number): void {
        fill(this.block, ...rows.map((row, index) => this.rowOf(listing, row, first + index + 1)));
        this.list.setAttribute("aria-activedescendant", `row-${this.current}`);
    }

    private rowOf(listing: Listing, row: Row, number: number): HTMLElement {
        const [bytes, name, detail] = row.words.split("\t");
        const line = row.line ? `line ${row.line}` : listing.isCode && "test card";
        const flag = listing.flags.get(number);
        const made = element(
            "div",
            `row${row.isOdd ? " odd" : ""}${number > this.current ? " later" : ""}`,
            element("span", "when", listing.showsTime ? row.time : line),
            element("span", "bytes", bytes),
            element("span", "name", name),
            element("span", "detail", detail),
            flag && element("span", `flag ${flag.severity}`, "▲ ", element("span", "", flag.rule)),
        );
        made.id = `row-${number}`;
        made.role = "option";
        made.title = row.words.replaceAll("\t", "  ");
        made.ariaSelected = String(number === this.current);
        made.ariaPosInSet = String(number);
        made.ariaSetSize = String(listing.rowCount);
        made.onclick = () => this.onChoose(number);
        return made;
    }
}
