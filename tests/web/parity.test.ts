/** The page gives the same pixels and findings as the native program. MORE_INPUTS names a file that lists more inputs,
 * one on each line. */
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { after, test } from "node:test";
import { User, fileAt, launch } from "./browser";
import type { GivenFile } from "./browser";
import { everyKind, sigrokSession, zipped } from "./inputs";
import { assertSame, runNatively } from "./native";

const kinds = await everyKind();
const browser = await launch();
const user = await User.arrive(browser);

after(async () => {
    await browser.close();
    assert.deepEqual([...user.requests, ...user.errors], []);
});

async function compare(file: GivenFile): Promise<void> {
    await user.drop(file);
    await assertSame(user, runNatively([file], ["run", file.name]));
}

const examples = readdirSync("examples").filter((name) => /\.(c|oled|sr)$/.test(name));
for (const name of examples) test(`examples/${name}`, () => compare(fileAt(`examples/${name}`)));

for (const { path, format, files } of kinds)
    test(`${format}, as ${files[0]?.name ?? path}`, async () => {
        const native = runNatively(files, ["run", path]);
        assert.ok(native.report?.lit, native.complaints);
        assert.ok(native.report.findings.some(({ rule }) => rule === "panel.pad-layout"));
        await user.drop(...files);
        await assertSame(user, native);
        assert.ok((await user.text("#description")).includes(format), await user.text("#description"));
    });

test("code with its header", async () => {
    const files = [
        { name: "commands.h", content: "#define PUMP 0x8D\n#define ON 0x14\n" },
        { name: "oled.c", content: '#include "commands.h"\nconst char init[] = {0xAE, 0xA8, 0x3F, PUMP, ON, 0xAF};\n' },
    ];
    await user.drop(...files);
    await assertSame(user, runNatively(files, ["run", "oled.c"]));
    assert.ok((await user.litShare()) > 0);
});

test("an archive that is too large to be kept in memory", async () => {
    await compare({ name: "long.sr", content: await sigrokSession(1, 65) });
    assert.ok((await user.litShare()) > 0);
});

test("files that cannot be used are refused in the same words", async () => {
    const session = await sigrokSession(0);
    const refused = {
        "empty.sr": "",
        "cut.sr": session.subarray(0, session.length / 2),
        "damaged.sr": session.map((byte, at) => (at === 20_000 ? byte ^ 1 : byte)),
        "letter.zip": await zipped({ "letter.txt": "Dear reader" }),
        "noise.bin": Uint8Array.from({ length: 999 }, (_, at) => at * at),
        "mistake.oled": "bus i2c\ncmd AE XYZ\n",
    };
    for (const [name, content] of Object.entries(refused)) {
        await compare({ name, content });
        assert.match(await user.text(".notice.error"), new RegExp(name));
    }
});

const more = process.env.MORE_INPUTS ? readFileSync(process.env.MORE_INPUTS, "utf8").split("\n").filter(Boolean) : [];
for (const path of more)
    test(`more: ${path}`, async () => {
        await user.choose(path);
        await assertSame(user, runNatively([fileAt(path)], ["run", basename(path)]));
    });
