/** Opens the page in Chromium, from its file, and does what a user would. The tests, the benchmark and the pictures in
 * the manual share it. */
import { existsSync, readFileSync } from "node:fs";
import { basename, delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";

export const pagePath = resolve(process.env.OLEDEMU_PAGE ?? "build/oledemu.html");
export const pageUrl = pathToFileURL(pagePath).href;
export const nativeProgram = resolve(process.env.OLEDEMU ?? "build/oledemu");

/** This only ends a test that would hang. */
const patienceMs = Number(process.env.PATIENCE_MS ?? 120_000);

export interface GivenFile {
    name: string;
    content: Uint8Array | string;
}

export interface ShownFinding {
    rule: string;
    severity: string;
    message: string;
    fix: string;
    isConsequence: boolean;
}

export function fileAt(path: string): GivenFile {
    return { name: basename(path), content: readFileSync(path) };
}

/** CHROMIUM names the program, if it is not on PATH. Playwright turns off Chromium's own use of the network. */
export function launch(): Promise<Browser> {
    const folders = (process.env.PATH ?? "").split(delimiter);
    const candidates = folders.flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
    const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
    if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM.");
    return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export class User {
    /** Every request but those for the page's own file and its own data. Nothing is let through to the network. */
    readonly requests: string[] = [];

    /** Uncaught exceptions, and what the browser complains of, which includes what the security policy has blocked. */
    readonly errors: string[] = [];

    private constructor(readonly page: Page) {}

    static async arrive(browser: Browser, options: BrowserContextOptions = {}, url = pageUrl): Promise<User> {
        const context = await browser.newContext({ viewport: { width: 1400, height: 820 }, offline: true, ...options });
        context.setDefaultTimeout(patienceMs);
        const user = new User(await context.newPage());
        context.on("request", (request) => {
            if (!/^(blob|data):/.test(request.url()) && request.url() !== pageUrl) user.requests.push(request.url());
        });
        user.page.on("pageerror", (error) => user.errors.push(error.message));
        user.page.on("console", (message) => {
            if (message.type() === "error") user.errors.push(message.text());
        });
        await user.page.goto(url);
        await user.page.waitForSelector("#main[aria-busy=false]");
        return user;
    }

    async leave(): Promise<void> {
        await this.page.context().close();
    }

    /** Does something that starts a check, and waits until that is over. */
    async awaiting(act: () => Promise<unknown>): Promise<void> {
        const main = await this.page.locator("#main").elementHandle();
        const check = await main.evaluateHandle(
            (element, timeoutMs) => ({
                over: new Promise<void>((resolve, reject) => {
                    setTimeout(() => reject(new Error("no check has ended")), timeoutMs);
                    const observer = new MutationObserver(() => {
                        if (element.ariaBusy !== "false") return;
                        observer.disconnect();
                        resolve();
                    });
                    observer.observe(element, { attributeFilter: ["aria-busy"] });
                }),
            }),
            patienceMs,
        );
        await act();
        await check.evaluate(({ over }) => over);
    }

    async press(name: string, role: "button" | "tab" = "button"): Promise<void> {
        await this.awaiting(() => this.page.getByRole(role, { name, exact: true }).click());
    }

    async openExample(name: string): Promise<void> {
        await this.page.getByRole("button", { name: "Examples" }).click();
        await this.press(name);
    }

    /** Pastes over all that is in the editor. */
    async paste(text: string): Promise<void> {
        const editor = this.page.getByRole("textbox", { name: "Code" });
        await editor.press("ControlOrMeta+a");
        await this.awaiting(() =>
            editor.evaluate((element, pasted) => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", pasted);
                element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
            }, text),
        );
    }

    async drop(...files: GivenFile[]): Promise<void> {
        const encoded = files.map(({ name, content }) => ({ name, base64: Buffer.from(content).toString("base64") }));
        const dataTransfer = await this.page.evaluateHandle((all) => {
            const transfer = new DataTransfer();
            for (const { name, base64 } of all)
                transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
            return transfer;
        }, encoded);
        await this.awaiting(() => this.page.dispatchEvent("#stage", "drop", { dataTransfer }));
    }

    async choose(...paths: string[]): Promise<void> {
        await this.awaiting(() => this.page.setInputFiles("#chooser", paths));
    }

    async download(buttonName: string): Promise<{ name: string; content: Buffer }> {
        const started = this.page.waitForEvent("download");
        await this.page.getByRole("button", { name: buttonName }).click();
        const download = await started;
        return { name: download.suggestedFilename(), content: readFileSync(await download.path()) };
    }

    async text(selector: string): Promise<string> {
        return (await this.page.locator(selector).allTextContents()).join("\n");
    }

    /** Waits until the element has that text. */
    async sees(selector: string, hasText: string | RegExp): Promise<void> {
        await this.page.locator(selector, { hasText }).first().waitFor();
    }

    findings(): Promise<ShownFinding[]> {
        return this.page.locator(".finding").evaluateAll((cards) =>
            cards.map((card) => {
                const text = (selector: string) => card.querySelector(selector)?.textContent ?? "";
                const [rule, severity, message, fix] = [
                    text("h3"),
                    text(".severity"),
                    text(".message"),
                    text(".advice"),
                ];
                return { rule, severity, message, fix, isConsequence: card.classList.contains("consequence") };
            }),
        );
    }

    async faults(): Promise<string[]> {
        return (await this.findings()).filter(({ severity }) => severity !== "note").map(({ rule }) => rule);
    }

    /** The share of the canvas that is not black. */
    litShare(): Promise<number> {
        return this.page.locator("#glass").evaluate((canvas: HTMLCanvasElement) => {
            const data = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
            const colours = new Uint32Array(Uint8Array.from(data).buffer);
            return colours.filter((colour) => colour << 8).length / colours.length;
        });
    }

    /** The size of a PNG and a hash of its pixels, so that files from different encoders can be compared. */
    pixelsOf(png: Buffer): Promise<string> {
        return this.page.evaluate(async (base64) => {
            const file = new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]);
            const image = await createImageBitmap(file, { colorSpaceConversion: "none" });
            const context = new OffscreenCanvas(image.width, image.height).getContext("2d", {
                willReadFrequently: true,
            });
            if (!context) throw new Error("there is no canvas");
            context.drawImage(image, 0, 0);
            const hash = await crypto.subtle.digest(
                "SHA-1",
                context.getImageData(0, 0, image.width, image.height).data,
            );
            return `${image.width} x ${image.height} ${new Uint32Array(hash).join("-")}`;
        }, png.toString("base64"));
    }

    async savedPixels(): Promise<string> {
        return this.pixelsOf((await this.download("Save PNG")).content);
    }
}
