/** Chromium drives the real page, as a user would. */
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { after, test } from "node:test";
import type { BrowserContextOptions } from "playwright-core";
import { User, fileAt, launch, pagePath, pageUrl } from "./browser";
import { assertSame, runNatively } from "./native";

const browser = await launch();
after(() => browser.close());

const brokenInit = readFileSync("examples/broken-init.c", "utf8");
const weather = fileAt("examples/weather.sr");
const narrow = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 };

/** Each test has a new page, from which no request may leave, and on which nothing may go wrong. */
function visit(name: string, act: (user: User) => Promise<void>, options?: BrowserContextOptions): void {
    test(name, async () => {
        const user = await User.arrive(browser, options);
        try {
            await act(user);
            assert.deepEqual([...user.requests, ...user.errors], []);
        } finally {
            await user.leave();
        }
    });
}

function markedLines(user: User, severity: string): Promise<string[]> {
    return user.page.locator(`.cm-line:has(.cm-lintRange-${severity})`).allTextContents();
}

test("the page is under 2 MB", () => assert.ok(statSync(pagePath).size < 2_000_000));

visit("a broken init shows its cause, and the fix lights the glass", async (user) => {
    await user.page.getByRole("textbox", { name: "Code" }).press("ControlOrMeta+a");
    await user.awaiting(() => user.page.keyboard.press("Delete"));
    assert.deepEqual(await user.findings(), []);
    await user.paste(brokenInit);
    assert.deepEqual(await user.faults(), ["power.pump-off", "panel.pad-layout"]);
    assert.match((await markedLines(user, "error")).join(), /0x8D, 0x10/);
    assert.match((await markedLines(user, "warning")).join(), /0xDA, 0x02/);
    assert.match(await user.text("#glass-notice"), /dark.*pump/s);
    assert.equal(await user.litShare(), 0);

    await user.press("Apply the fix");
    assert.deepEqual(await user.faults(), []);
    assert.ok((await user.litShare()) > 0.05);
    const fixed = brokenInit.replace("0x8D, 0x10", "0x8D, 0x14").replace("0xDA, 0x02", "0xDA, 0x12");
    assert.match(await user.text(".cm-content"), /0x8D, 0x14.*0xDA, 0x12/s);
    await assertSame(user, runNatively([{ name: "fixed.c", content: fixed }], ["run", "fixed.c"]));

    await user.awaiting(() => user.page.getByRole("textbox", { name: "Code" }).press("ControlOrMeta+z"));
    assert.equal(await user.litShare(), 0);
});

visit("the glass follows the typing, and a mistake is marked at its line", async (user) => {
    await user.paste("panel ssd1306-128x64\ncmd 8D 14 A5\ncmd A");
    await user.awaiting(() => user.page.keyboard.type("X"));
    assert.match(await user.text(".notice.error"), /paste:3:/);
    assert.deepEqual(await markedLines(user, "error"), ["cmd AX"]);
    await user.page.keyboard.press("Shift+ArrowLeft");
    await user.awaiting(() => user.page.keyboard.type("F"));
    assert.ok((await user.litShare()) > 0.5);
});

visit("a dropped capture has the commands of `decode`, and the slider has the glass of --at", async (user) => {
    await user.drop(weather);
    assert.match(await user.text("#description"), /sigrok session/);
    const decoded = runNatively([weather], ["decode", weather.name]).printed.match(/^ +\d+\.\d+ ms .*/gm) ?? [];
    const rows = await user.page.locator(".row").evaluateAll((all) => all.map((row) => row.getAttribute("title")));
    const squeezed = (text: string | null) =>
        text
            ?.replace(/^ +\S+ ms/, "")
            .replace(/\s+/g, " ")
            .trim();
    assert.deepEqual(rows.map(squeezed), decoded.map(squeezed));

    const pictures = new Set([await user.savedPixels()]);
    for (const position of ["700", "300", "500"]) {
        const before = await user.text("#place");
        await user.page.getByRole("slider").fill(position);
        await user.page.locator("#place", { hasNotText: before }).waitFor();
        const at = `${parseFloat(await user.text("#place"))}s`;
        const { png } = runNatively([weather], ["run", weather.name, "--at", at]);
        assert.ok(png);
        assert.equal(await user.savedPixels(), await user.pixelsOf(png));
        pictures.add(await user.savedPixels());
    }
    assert.ok(pictures.size > 2);
});

visit("play runs from the start to the end, and a scroll goes on after it", async (user) => {
    await user.drop(weather);
    const end = await user.text("#place");
    await user.page.getByLabel("Speed").selectOption("0.01");
    await user.page.getByRole("button", { name: "Play" }).click();
    await user.sees("#place", /^0\.0/);
    await user.page.getByLabel("Speed").selectOption("15");
    await user.sees("#play", "Play");
    await user.sees("#place", end);

    await user.press("Init code", "tab");
    await user.paste("panel ssd1306-128x64\nbus i2c 400kHz\ncmd 8D 14 AF 26 00 00 07 07 00 FF 2F\n");
    const still = await user.savedPixels();
    await user.page.getByRole("button", { name: "Play" }).click();
    await user.sees("#place", /^([1-9]|\d\d)\./);
    await user.page.getByRole("button", { name: "Pause" }).click();
    assert.notEqual(await user.savedPixels(), still);
});

visit("a fix for a capture is saved as the trace that `fix` writes", async (user) => {
    const trace = { name: "dark.oled", content: "panel ssd1306-128x64\nbus i2c 400kHz\ncmd AE A1 C8 8D 10 A5 AF\n" };
    const capture = {
        name: "dark.vcd",
        content: runNatively([trace], ["convert", "dark.oled", "-o", "out.vcd"], "out.vcd").written,
    };
    await user.drop(capture);
    assert.match(await user.text("#fix"), /8D 10 to 8D 14/);
    const saved = await user.download("Save the repaired trace");
    assert.equal(saved.name, "dark-repaired.oled");
    assert.equal(
        saved.content.toString(),
        runNatively([capture], ["fix", "dark.vcd", "-o", "out.oled"], "out.oled").written,
    );
});

visit("the panel, the rotation, the assumed init and the options are those of the command line", async (user) => {
    const { page } = user;
    const trace = { name: "late.oled", content: "bus spi4 1MHz\ncmd B1 04 11\ndata FF 81 81 0F\n" };
    const options: string[] = [];
    const step = async (act: () => Promise<unknown>, ...more: string[]) => {
        await user.awaiting(act);
        options.push(...more);
        await assertSame(user, runNatively([trace], ["run", trace.name, ...options]));
    };
    await user.drop(trace);
    await step(
        () => page.getByRole("combobox", { name: "Panel" }).selectOption("sh1106-128x64"),
        "-p",
        "sh1106-128x64",
    );
    await step(() => page.getByRole("button", { name: "Assume the init" }).click(), "--assume-init");
    assert.ok(await page.getByRole("checkbox", { name: "Assume the init" }).isChecked());
    await step(() => page.getByLabel("Rotate").check(), "--rotate", "180");
    await step(() => page.getByLabel("Options").fill("--fill '55' --scale 2"), "--fill", "55", "--scale", "2");
    await step(() => page.getByLabel("Options").fill("--no-such-option"), "--no-such-option");
    await user.awaiting(() => page.getByLabel("Options").fill("--gif x.gif"));
    assert.match(await user.text(".notice.error"), /Save PNG/);
});

visit("a reader's advice is a button", async (user) => {
    const starts = ["3C", "3D"].map((address) => `i2c ${address} 00 8D 14 A1 C8 A5 AF`);
    await user.drop({ name: "two.oled", content: `bus i2c 400kHz\n${starts.join("\n")}\n` });
    await user.press("Use --address 3D");
    assert.equal(await user.page.getByLabel("Options").inputValue(), "--address 3D");
    assert.equal(await user.text(".notice"), "");
});

visit("an FST file is refused with what to do", async (user) => {
    await user.drop({ name: "design.fst", content: Buffer.from([0, 0, 0, 0, 0, 0, 0, 1, 73, ...Buffer.alloc(400)]) });
    assert.match(await user.text(".notice.error"), /design.fst: .*FST.*VCD/s);
});

visit("a panel can be a JSON file", async (user) => {
    const panel = { name: "mine.json", content: readFileSync("panels/ssd1306-128x32.json") };
    await user.drop(panel);
    const code = { name: "init.c", content: brokenInit };
    await user.paste(brokenInit);
    await assertSame(user, runNatively([panel, code], ["run", code.name, "--panel", panel.name]));
    await user.press("MicroPython", "tab");
    await user.drop(panel);
    assert.match(await user.text("#glass-size"), /128 × 32/);
});

visit("every example lights the glass with no fault, but for the broken one", async (user) => {
    for (const name of ["A trace of a correct start", "A capture from a logic analyser", "A MicroPython script"]) {
        await user.openExample(name);
        assert.deepEqual(await user.faults(), [], name);
        assert.ok((await user.litShare()) > 0.02, name);
    }
    await user.openExample("Init code with two mistakes");
    assert.equal((await user.faults()).length, 2);
});

const script = `from machine import I2C, Pin
import ssd1306
oled = ssd1306.SSD1306_I2C(128, 64, I2C(0, scl=Pin(22), sda=Pin(21)))
oled.fill_rect(0, 0, 64, 64, 1)
print("six times seven is", 6 * 7)
while True:
    oled.show()
`;

visit("a MicroPython script runs with its driver, and its endless loop ends", async (user) => {
    await user.paste(script);
    await user.press("Run it as MicroPython");
    assert.equal(await user.text("#printed"), "six times seven is 42\n");
    assert.deepEqual(await user.faults(), []);
    const half = await user.litShare();
    assert.match(await user.text("#place"), /^2\.0/);

    await user.paste(script.replace("0, 0, 64", "0, 0, 128"));
    assert.equal(await user.litShare(), 2 * half);
});

visit("a script's exception and its findings are marked at their lines", async (user) => {
    await user.drop({
        name: "main.py",
        content: script.replace("while True:", "oled.write_cmd(0xDA); oled.write_cmd(0x02)\nif 1 / 0:"),
    });
    assert.match(await user.text(".notice.error"), /main.py:7: ZeroDivisionError/);
    assert.deepEqual(await markedLines(user, "error"), ["if 1 / 0:"]);
    assert.match((await markedLines(user, "warning")).join(), /0xDA/);

    await user.drop({ name: "ssd1306.py", content: 'print("my driver")\nraise SystemExit\n' });
    assert.match(await user.text("#printed"), /my driver/);
});

visit("a long run shows its progress, leaves the page alive, and can be stopped", async (user) => {
    await user.press("MicroPython", "tab");
    await user.page.getByLabel("Options").fill("--for 20000s");
    await user.page.getByRole("button", { name: "Help" }).click();
    await user.page.keyboard.press("Escape");
    await user.page.locator("#progress[value]").waitFor();
    await user.press("Stop");
    assert.match(await user.text("#glass-notice"), /stopped/);
    await user.press("Init code", "tab");
    assert.equal((await user.faults()).length, 2);
});

visit("a link holds the paste and its settings", async (user) => {
    const text = "// größer 🙂\nconst char init[] = {0xAE, 0xA8, 0x1F, 0xDA, 0x02, 0x8D, 0x14, 0xAF};";
    await user.paste(text);
    await user.awaiting(() => user.page.getByLabel("Rotate").check());
    const pixels = await user.savedPixels();
    await user.page.getByRole("button", { name: "Share" }).click();
    const link = await user.page.getByRole("textbox", { name: "Link" }).inputValue();

    const friend = await User.arrive(browser, {}, link);
    assert.equal(await friend.text(".cm-line"), text);
    assert.equal(await friend.savedPixels(), pixels);
    await friend.openExample("Init code with two mistakes");
    await friend.paste(link.replace(pageUrl, "file:///C:/Users/Friend/oledemu.html"));
    assert.equal(await friend.savedPixels(), pixels);
    await friend.page.goto(link.slice(0, -9));
    await friend.sees("#message", "cut short");
    assert.deepEqual([...friend.requests, ...friend.errors], []);
    await friend.leave();
});

visit("a user's text stays text", async (user) => {
    const markup = "<u>a&amp;b</u>";
    const seen = async (selector: string, text = markup) => {
        assert.ok((await user.text(selector)).includes(text), selector);
        assert.equal(await user.page.locator("u").count(), 0);
    };
    await user.paste(`panel ssd1306-128x64\ncmd AE\ncmd ${markup}\n`);
    await seen(".notice.error");
    await user.page.locator(".cm-lint-marker").hover();
    await user.sees(".cm-tooltip", markup);
    await user.drop({
        name: "<u>.vcd",
        content: `$timescale 1 ns $end $var wire 1 a ${markup} $end $enddefinitions $end #0 0a #5 1a`,
    });
    await seen("#name", "<u>.vcd");
    await seen(".notice.error");
    await user.drop(
        { name: "main.py", content: `${script.replace(/while.*/s, "")}raise ValueError("${markup}")` },
        { name: "<u>.py", content: "" },
    );
    await seen("#printed");
    await seen("#files", "<u>.py");
});

visit("the security policy allows no source but the page itself", async (user) => {
    const policy = await user.page.locator("meta[http-equiv=Content-Security-Policy]").getAttribute("content");
    assert.match(policy ?? "", /^default-src 'none'; script-src 'sha256-[\w+/=]+' 'wasm-unsafe-eval';/);
    const outcome = await user.page.evaluate(async () => {
        document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
        const fetched = await fetch("data:,x").then(
            () => "fetched",
            () => "refused",
        );
        return [document.title, fetched];
    });
    assert.deepEqual(outcome, ["oledemu", "refused"]);
    user.errors.length = 0;
});

visit("the keyboard reaches and works every control", async (user) => {
    const { page } = user;
    const reached = new Set<string>();
    for (let i = 0; i < 40; i++) {
        await page.keyboard.press("Tab");
        reached.add(await page.evaluate(() => document.activeElement?.closest("[id]")?.id ?? ""));
    }
    const controls =
        "show-examples open share save help tab-code editor commands panel rotated assumed options fix findings slider play speed previous next";
    assert.deepEqual(
        controls.split(" ").filter((id) => !reached.has(id)),
        [],
    );

    await page.getByRole("textbox", { name: "Code" }).focus();
    await user.awaiting(() => page.keyboard.press("ControlOrMeta+Enter"));
    assert.deepEqual(await user.faults(), []);

    await page.getByRole("listbox", { name: "Commands" }).press("Home");
    await page.keyboard.press("ArrowDown");
    await user.sees(".cm-current", "0xD5");
    await page.keyboard.press(".");
    await user.sees(".row[aria-selected=true]", "A8 3F");
    await page.getByRole("slider").press("ArrowRight");
    await user.sees(".cm-current", "0xD3");
    assert.equal(await user.litShare(), 0);
    await page.keyboard.press(" ");
    await user.sees(".row[aria-selected=true]", "test card");

    await user.awaiting(() => page.getByRole("tab", { name: "Init code" }).press("ArrowLeft"));
    assert.ok(await page.getByRole("button", { name: "Choose a file" }).isVisible());
});

visit(
    "a narrow screen shows everything without scrolling sideways",
    async (user) => {
        const overflow = () => user.page.evaluate(() => document.documentElement.scrollWidth);
        assert.equal(await overflow(), narrow.viewport.width);
        await user.press("Apply the fix");
        assert.ok((await user.litShare()) > 0.05);
        for (const name of ["A capture from a logic analyser", "A MicroPython script"]) {
            await user.openExample(name);
            assert.equal(await overflow(), narrow.viewport.width);
        }
    },
    narrow,
);
