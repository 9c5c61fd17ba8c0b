/** Joins the document, the style, the script and the licences into one file.
 *
 *     assemble.cjs OUT.html SCRIPT.js METAFILE.json...
 *
 * The metafiles are the bundler's, and tell which packages are in the script. */
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";

const mostBytes = 2_000_000;

/** The interpreter is taken in before the bundler runs, so no metafile names it. */
const interpreterPackage = "node_modules/@micropython/micropython-webassembly-pyscript";

function read(path: string): string {
    return readFileSync(path, "utf8");
}

function licenceOf(folder: string): string {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const { license, homepage } = JSON.parse(read(`${folder}/package.json`)) as { license: string; homepage: string };
    return file ? read(`${folder}/${file}`).trim() : `${license} licence. See ${homepage}`;
}

/** Packages that have the same text share one copy of it. */
function licences(metafiles: string[]): string {
    const inputs = metafiles.flatMap((path) => Object.keys((JSON.parse(read(path)) as { inputs: object }).inputs));
    const folders = inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
    const holders = new Map([[read("LICENSE").trim(), ["oledemu"]]]);
    for (const folder of [...new Set([interpreterPackage, ...folders])].sort()) {
        const text = licenceOf(folder);
        holders.set(text, [...(holders.get(text) ?? []), folder.replace("node_modules/", "")]);
    }
    return Array.from(holders, ([text, names]) => `== ${names.join(", ")} ==\n\n${text}`).join("\n\n");
}

const [output = "", scriptPath = "", ...metafiles] = process.argv.slice(2);

// The bundler escapes the end of a script element, but "<!--" would change how the browser looks for that end.
const script = read(scriptPath).replaceAll("<!--", "\\x3C!--");
const parts: Record<string, string> = {
    hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    style: `<style>${read("frontend/web/style.css")}</style>`,
    licences: licences(metafiles).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    script: `<script>${script}</script>`,
};
const page = read("frontend/web/index.html").replace(/\{\{(\w+)\}\}/g, (whole, name: string) => parts[name] ?? whole);
const size = Buffer.byteLength(page);
if (size >= mostBytes) throw new Error(`${output} would have ${size} bytes, and it must stay under ${mostBytes}`);
writeFileSync(`${output}.part`, page);
renameSync(`${output}.part`, output);
