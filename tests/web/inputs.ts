/** One start of an SSD1306 on I2C, with a picture and a mistake, written in every kind of input. */
import * as zip from "@zip.js/zip.js";
import type { GivenFile } from "./browser";

const rateHz = 4_000_000;

/** DA 02 interleaves the rows of this panel. */
const init = [0xae, 0xa8, 0x3f, 0x8d, 0x14, 0x20, 0x00, 0xa1, 0xc8, 0xda, 0x02, 0x81, 0xcf, 0xaf];
const picture = Array.from({ length: 1024 }, (_, index) => (index * 37 + (index >> 7)) & 0xff);

/** What follows the address in each transfer. */
const transfers = [[0x00, ...init]];
for (let start = 0; start < picture.length; start += 32) transfers.push([0x40, ...picture.slice(start, start + 32)]);

const hex = (byte: number) => byte.toString(16).padStart(2, "0").toUpperCase();
const hexes = (bytes: number[], prefix = "", between = " ") => bytes.map((byte) => prefix + hex(byte)).join(between);
const lines = (...all: (string | string[])[]) => all.flat().join("\n") + "\n";

/** SCL is bit 0 and SDA is bit 1. There are twelve samples in a clock. */
function sampled(): Uint8Array {
    const samples: number[] = [];
    const stay = (levels: number, count: number) => samples.push(...Array<number>(count).fill(levels));
    for (const transfer of transfers) {
        stay(3, 100);
        stay(1, 6);
        for (const byte of [0x78, ...transfer]) {
            for (let bit = 8; bit >= 0; bit--) {
                const sda = ((byte << 1) >> bit) & 1;
                stay((samples.at(-1) ?? 0) & 2, 3);
                stay(sda << 1, 4);
                stay((sda << 1) | 1, 5);
            }
        }
        stay(0, 7);
        stay(1, 6);
    }
    stay(3, 4000 + 64 - (samples.length % 64));
    return Uint8Array.from(samples);
}

const samples = sampled();
const levelAt = (sample: number, channel: number) => ((samples[sample] ?? 0) >> channel) & 1;
const changes = [...samples.keys()].filter((sample) => samples[sample] !== samples[sample - 1]);
const edgesOf = (channel: number) => changes.filter((at) => at && levelAt(at, channel) !== levelAt(at - 1, channel));
const channels = [0, 1];

/** A little-endian number. */
function whole(value: number, size: number): Buffer {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE(value, 0, Math.min(size, 6));
    return bytes;
}

function reals(...values: number[]): Buffer {
    return Buffer.from(Float64Array.from(values).buffer);
}

export async function zipped(members: Record<string, Uint8Array | string>, level = 6): Promise<Uint8Array> {
    const writer = new zip.ZipWriter(new zip.Uint8ArrayWriter(), { level, useWebWorkers: false });
    for (const [name, content] of Object.entries(members))
        await writer.add(name, new zip.Uint8ArrayReader(new Uint8Array(Buffer.from(content))));
    return writer.close();
}

/** `idleChunks` of 4 MiB each come before the traffic. */
export function sigrokSession(level = 6, idleChunks = 0): Promise<Uint8Array> {
    const idle = Array<Uint8Array>(idleChunks).fill(new Uint8Array(4 << 20).fill(3));
    const chunks = [...idle, samples.subarray(0, 50_000), samples.subarray(50_000)];
    const metadata = lines(
        "[device 1]",
        "capturefile=logic-1",
        "samplerate=4 MHz",
        "probe1=D0",
        "probe2=D1",
        "unitsize=1",
    );
    const members = Object.fromEntries(chunks.map((chunk, index) => [`logic-1-${index + 1}`, chunk]));
    return zipped({ version: "2", metadata, ...members }, level);
}

function dsviewSession(): Promise<Uint8Array> {
    const plane = (channel: number) => {
        const bits = new Uint8Array(samples.length >> 3);
        return bits.map((_, at) =>
            [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum | (levelAt(8 * at + bit, channel) << bit), 0),
        );
    };
    const header = lines("[header]", `total samples = ${samples.length}`, "samplerate = 4 MHz", "total blocks = 1");
    return zipped({ header, "L-0/0": plane(0), "L-1/0": plane(1) });
}

function saleaeSession(): Promise<Uint8Array> {
    const channelFile = (channel: number) => {
        const ends = [...edgesOf(channel), samples.length];
        const lengths = ends.map((end, index) => end - (ends[index - 1] ?? 0) - 1);
        const runs = Buffer.from(lengths.flatMap((run) => (run < 64 ? [run] : [0x40 | (run >> 7), run & 0x7f])));
        const header = [
            Buffer.from("<SALEAE>"),
            whole(3, 4),
            whole(100, 4),
            whole(1, 1),
            reals(rateHz),
            Buffer.alloc(18),
        ];
        const block = [whole(0, 8), whole(samples.length, 8), whole(1, 2), whole(runs.length, 8), runs];
        return Buffer.concat([...header, whole(1, 8), ...block]);
    };
    const rowsSettings = ["SCL", "SDA"].map((name, deviceChannel) => ({ name, channel: { deviceChannel } }));
    const meta = JSON.stringify({ data: { rowsSettings } });
    return zipped({ "meta.json": meta, "digital-0.bin": channelFile(0), "digital-1.bin": channelFile(1) });
}

function saleaeBinary(channel: number): GivenFile {
    const times = edgesOf(channel).map((sample) => sample / rateHz);
    const header = [Buffer.from("<SALEAE>"), whole(0, 8), whole(1, 4), reals(0, samples.length / rateHz)];
    return {
        name: `digital_${channel}.bin`,
        content: Buffer.concat([...header, whole(times.length, 8), reals(...times)]),
    };
}

/** A channel starts low, so each has one more edge at the start. */
function kingstCapture(): Buffer {
    const blocks = channels.flatMap((channel) => {
        const numbers = [1, ...edgesOf(channel), samples.length];
        return [
            Buffer.from("##D\0"),
            whole(channel, 4),
            whole(numbers.length, 8),
            ...numbers.map((at) => whole(at, 5)),
        ];
    });
    const settings = Buffer.from('<?xml version="1.0"?><settings></settings>\nkvdat\0\0\0');
    return Buffer.concat([settings, whole(samples.length, 8), whole(rateHz, 8), Buffer.alloc(16), ...blocks]);
}

/** Gives a line for each part of each transfer. The time is in seconds. */
function decoded(lineOf: (part: "start" | "data" | "stop", time: string, byte: number, transfer: number) => string[]) {
    let step = 0;
    const next = () => (++step * 25e-6).toFixed(6);
    return transfers.flatMap((transfer, index) => [
        ...lineOf("start", next(), 0, index),
        ...transfer.flatMap((byte) => lineOf("data", next(), byte, index)),
        ...lineOf("stop", next(), 0, index),
    ]);
}

const words = (part: string, byte: number, address: string) =>
    part === "start" ? ["Start", `Address write: ${address}`] : [part === "stop" ? "Stop" : `Data write: ${hex(byte)}`];

const trace = lines("bus spi4 1MHz", `cmd ${hexes(init)}`, `data ${hexes(picture)}`);

/** By the file's name. Each one has the words that the page must name its format with. */
const texts: Record<string, [string, string | Buffer]> = {
    "edges.vcd": [
        "VCD",
        lines(
            "$timescale 1 ns $end $var wire 1 a D0 $end $var wire 1 b D1 $end $enddefinitions $end",
            changes.map((at) => `#${at * 250} ${levelAt(at, 0)}a ${levelAt(at, 1)}b`),
            `#${samples.length * 250}`,
        ),
    ],
    "edges.csv": [
        "raw CSV",
        lines(
            "Time [s],Channel 0,Channel 1",
            changes.map((at) => `${(at / rateHz).toFixed(9)},${levelAt(at, 0)},${levelAt(at, 1)}`),
        ),
    ],
    "scope.csv": [
        "CSV",
        lines(
            "Time (s),CH1 (V),CH2 (V)",
            [...samples.keys()].map(
                (at) => `${(at / rateHz).toFixed(9)},${levelAt(at, 0) ? 3.28 : 0.04},${levelAt(at, 1) ? 3.28 : 0.04}`,
            ),
        ),
    ],
    "edges.kvdat": ["Kingst", kingstCapture()],
    "i2c.csv": [
        "I2C export",
        lines(
            "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK",
            decoded((part, time, byte, id) => (part === "data" ? [`${time},${id},0x3C,0x${hex(byte)},Write,ACK`] : [])),
        ),
    ],
    "spi.csv": [
        "SPI export",
        lines(
            "Time [s],Packet ID,MOSI,MISO",
            [...init, ...picture].map(
                (byte, at) => `${(at * 1e-5).toFixed(6)},0,0x${hex(byte)},${at < init.length ? "0x00" : "0xFF"}`,
            ),
        ),
    ],
    "table.csv": [
        "table",
        lines(
            "name,type,start_time,ack,address,read,data",
            decoded((part, time, byte) =>
                part === "start"
                    ? [`I2C,start,${time}`, `I2C,address,${time},true,0x3C,false`]
                    : [part === "stop" ? `I2C,stop,${time}` : `I2C,data,${time},true,,,0x${hex(byte)}`],
            ),
        ),
    ],
    "list.csv": [
        "protocol list",
        lines(
            "Time [s], Analyzer Name, Decoded Protocol Result",
            decoded((part, time, byte) =>
                part === "stop"
                    ? []
                    : [`${time},I2C,${part === "start" ? "Setup Write to [0x78]" : `0x${hex(byte)}`} + ACK`],
            ),
        ),
    ],
    "dsview.csv": [
        "DSView decoder",
        lines(
            "Id,Time[ns],1:I2C: Address/Data",
            decoded((part, time, byte) =>
                words(part, byte, "78").map((text) => `1,${(Number(time) * 1e9).toFixed(2)},${text}`),
            ),
        ),
    ],
    "annotations.txt": [
        "annotations",
        lines(decoded((part, _, byte) => words(part, byte, "3C").map((text) => `i2c-1: ${text}`))),
    ],
    "ftrace.txt": [
        "trace",
        lines(
            transfers.map(
                (bytes, at) =>
                    `a [0] ${(1 + at / 1000).toFixed(6)}: i2c_write: i2c-1 #0 a=03c f=0000 l=${bytes.length} [${hexes(bytes, "", "-").toLowerCase()}]`,
            ),
        ),
    ],
    "start.sh": ["shell script", lines(transfers.map((bytes) => `i2cset -y 1 0x3c ${hexes(bytes, "0x")} i`))],
    "start.oled": ["trace", trace],
    "utf-16.oled": ["trace", Buffer.from(`\ufeff${trace.replaceAll("\n", "\r\n")}`, "utf16le")],
    "bytes.txt": ["hex", lines(hexes(init))],
    "init.c": [
        "C",
        lines(
            "void oled_init(void) {",
            init.map((byte) => `    oled_command(0x${hex(byte)});`),
            "}",
        ),
    ],
    "init.py": [
        "Python",
        lines(
            "def init_display(self):",
            `    for byte in (${hexes(init, "0x", ", ")}):`,
            "        self.write_cmd(byte)",
        ),
    ],
};

export interface Kind {
    /** What the native program is given. */
    path: string;
    format: string;
    files: GivenFile[];
}

export async function everyKind(): Promise<Kind[]> {
    const alone = (path: string, format: string, content: GivenFile["content"]) => ({
        path,
        format,
        files: [{ name: path, content }],
    });
    return [
        alone("packed.sr", "sigrok session", await sigrokSession()),
        alone("stored.sr", "sigrok session", await sigrokSession(0)),
        alone("session.dsl", "DSView session", await dsviewSession()),
        alone("session.sal", "Saleae session", await saleaeSession()),
        { path: ".", format: "Saleae binary", files: channels.map(saleaeBinary) },
        ...Object.entries(texts).map(([path, [format, content]]) => alone(path, format, content)),
    ];
}
