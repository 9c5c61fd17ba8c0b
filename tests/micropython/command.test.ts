import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
    copyFileSync,
    cpSync,
    mkdirSync,
    mkdtempSync,
    readdirSync,
    readFileSync,
    rmSync,
    writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { oledemu } from "./support";

// The command is copied, to show that it needs no other file.
const work = mkdtempSync(join(tmpdir(), "oledemu-"));
const command = join(work, "command.cjs");
copyFileSync(join(dirname(oledemu), "oledemu-micropython.cjs"), command);
after(() => rmSync(work, { recursive: true }));

function folderWith(files: Record<string, string>): string {
    const folder = mkdtempSync(join(work, "case-"));
    for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
    }
    return folder;
}

const runIn = (cwd: string, words: string) =>
    spawnSync(process.execPath, [command, ...words.split(" ").filter(Boolean)], { cwd, encoding: "utf8" });

function testExample(edit: (driver: string) => string) {
    const cwd = folderWith({});
    cpSync("examples/micropython", cwd, { recursive: true });
    writeFileSync(join(cwd, "ssd1306.py"), edit(readFileSync(join(cwd, "ssd1306.py"), "utf8")));
    const variables = [`MICROPYTHON=${command}`, `OLEDEMU=${resolve(oledemu)}`];
    const { status, stdout, stderr } = spawnSync("make", ["test", ...variables], { cwd, encoding: "utf8" });
    return `${status ? "fails" : "passes"}\n${stdout}${stderr}`;
}

test("the example passes, and fails as its README says", () => {
    assert.match(testExample(String), /^passes/);
    assert.match(
        testExample((driver) => driver.replace(/.*0x8D.*\n/, "")),
        /^fails.*power.pump-off.*# main.py:7 > ssd1306.py:/s,
    );
    assert.match(
        testExample((driver) => driver.replace("0x3C", "0x78")),
        /^fails.*I2C address 78.*ssd1306.py:\d+: OSError/s,
    );
});

test("a script that fails gives status 1 and a whole recording", () => {
    const folder = folderWith({ "a.py": "print('before', end='')\nmachine.I2C(0).writeto(60, b'\\0\\xAF')\n1 // 0" });
    const { status, stdout, stderr } = runIn(folder, "a.py -o a.oled --panel ssd1306");
    assert.equal(status, 1);
    assert.match(stdout, /^beforeTraceback/);
    assert.match(stderr, /^oledemu: a.py:3: ZeroDivisionError: divide by zero\n$/m);
    assert.match(readFileSync(join(folder, "a.oled"), "utf8"), /^panel ssd1306-128x64\n.*i2c 3C 00 AF.*at 2s\n$/s);
});

test("libraries and a panel's own file are read, and the recording can go to standard output", () => {
    const panel = readFileSync("panels/ssd1306-128x32.json", "utf8");
    const folder = folderWith({
        "app/a.py": "import b; open('new', 'w')",
        "other/b.py": "print('b')",
        "my.json": panel,
    });
    const { status, stdout, stderr } = runIn(folder, "app/a.py --library other -p my.json -o -");
    assert.equal(status, 0, stderr);
    assert.match(stdout, /^panel \/.*\/my.json\n/);
    assert.match(stderr, /^b\n/);
    assert.deepEqual(readdirSync(join(folder, "app")), ["a.py"]);
});

test("bad usage gives status 2, names the cause, and leaves the old recording", () => {
    const folder = folderWith({ "a.py": "pass", "a.oled": "old", "bad.json": "{" });
    const messageOf = {
        "a.py": /usage: /,
        "a.py b.py -o a.oled": /give one script/,
        "a.py -o a.oled --colour": /no option '--colour'/,
        "a.py -o a.oled --for": /--for.*missing/,
        "a.py -o a.oled --for 2": /--for: /,
        "a.py -o a.oled --board uno": /not one of pico, /,
        "a.py -o a.oled --panel ssd9": /no panel 'ssd9'/,
        "a.py -o a.oled --panel bad.json": /bad.json:1/,
        "a.py -o a.oled --pins dc=4,cs=GP4": /given to both/,
        "a.py -o a.oled --input 4=9V": /outside the board's supply/,
        "a.py -o a.oled --touch 1,1@1s": /--touch needs --panel/,
        "a.py -o a.oled --library none": /none: cannot be read: no such file/,
        "none.py -o a.oled": /none.py: cannot be read: no such file/,
        "a.py -o a.py": /would be overwritten/,
        "a.py -o none/a.oled": /none\/a.oled: cannot be written: no such file/,
    };
    for (const [words, message] of Object.entries(messageOf)) {
        const { status, stderr } = runIn(folder, words);
        assert.equal(status, 2, words);
        assert.match(stderr, message);
    }
    assert.deepEqual(readdirSync(folder).sort(), ["a.oled", "a.py", "bad.json"]);
    assert.equal(readFileSync(join(folder, "a.oled"), "utf8"), "old");
    assert.match(runIn(folder, "--help").stdout, /^usage: .*Exit status/s);
});
