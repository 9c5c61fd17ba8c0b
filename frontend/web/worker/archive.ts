/** A zip archive, for unzip.c. zip.js reads its directory, and the browser unpacks its members. */
import * as zip from "@zip.js/zip.js/lib/zip-core-custom.js";
import { messageOf } from "../bytes";

declare class FileReaderSync {
    readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

const mebibyte = 2 ** 20;

/** What is unpacked after this much goes into blobs, which are slower, but which the browser can keep on the disk. */
const mostInMemory = 256 * mebibyte;
const mostUnpacked = 4096 * mebibyte;
const blobPiece = 4 * mebibyte;
const packedPiece = 1 << 16;

zip.configure({ useWebWorkers: false });

const deflateMethod = 8;
const gzipHeader = Uint8Array.of(0x1f, 0x8b, deflateMethod, 0, 0, 0, 0, 0, 0, 0);

/** This is faster than the chain of streams in zip.js. Framed as gzip, the browser tests the size and the checksum. */
async function inflate(entry: zip.FileEntry, write: (bytes: Uint8Array) => void): Promise<void> {
    const packed = await entry.getData(new zip.Uint8ArrayWriter(), { passThrough: true });
    const trailer = new Uint8Array(Uint32Array.of(entry.crc32 ?? 0, entry.uncompressedSize).buffer);
    const { readable, writable } = new DecompressionStream("gzip");
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    const feed = async () => {
        await writer.write(gzipHeader);
        // The browser unpacks all that it is given at once, so a small piece bounds the memory.
        for (let at = 0; at < packed.length; at += packedPiece)
            await writer.write(packed.subarray(at, at + packedPiece));
        await writer.write(trailer);
        await writer.close();
    };
    const drain = async () => {
        for (let piece; !(piece = await reader.read()).done;) write(piece.value);
    };
    await Promise.all([feed(), drain()]);
}

interface Piece {
    offset: number;
    bytes: Uint8Array;
}

export class Member {
    /** Why it could not be unpacked. That matters only if it is read. */
    failure?: string;
    private pieces: Piece[] = [];
    private blob?: Blob;

    constructor(readonly entry: zip.Entry) {}

    async unpack(isInMemory: boolean, onBytes: (count: number) => void): Promise<void> {
        if (this.entry.directory) return;
        let offset = 0;
        const blobs: Blob[] = [];
        const spill = () => blobs.push(new Blob(this.pieces.splice(0).map(({ bytes }) => bytes as BlobPart)));
        const write = (bytes: Uint8Array) => {
            this.pieces.push({ offset, bytes });
            offset += bytes.length;
            if (offset > this.entry.uncompressedSize) throw new RangeError();
            if (!isInMemory && offset > (blobs.length + 1) * blobPiece) spill();
            onBytes(bytes.length);
        };
        try {
            if (this.entry.compressionMethod === deflateMethod && !this.entry.encrypted)
                await inflate(this.entry, write);
            else await this.entry.getData(new WritableStream({ write }), { checkCrc32: true });
        } catch (error) {
            const isRefused = [zip.ERR_ENCRYPTED, zip.ERR_UNSUPPORTED_COMPRESSION].includes(messageOf(error));
            this.failure = isRefused ? messageOf(error) : "it does not unpack to its size and checksum";
        }
        if (isInMemory) return;
        spill();
        this.blob = new Blob(blobs);
    }

    /** It gives false if the member ends too soon. */
    read(offset: number, into: Uint8Array): boolean {
        for (let done = 0; done < into.length;) {
            const piece = this.pieceAt(offset + done);
            const start = offset + done - (piece?.offset ?? 0);
            const part = piece?.bytes.subarray(start, start + into.length - done);
            if (!part?.length) return false;
            into.set(part, done);
            done += part.length;
        }
        return true;
    }

    private pieceAt(offset: number): Piece | undefined {
        let [low, high] = [0, this.pieces.length];
        while (low < high) {
            const middle = (low + high) >> 1;
            if ((this.pieces[middle]?.offset ?? 0) <= offset) low = middle + 1;
            else high = middle;
        }
        const piece = this.pieces[low - 1];
        if (!this.blob || (piece && offset < piece.offset + piece.bytes.length)) return piece;
        const bytes = new FileReaderSync().readAsArrayBuffer(this.blob.slice(offset, offset + blobPiece));
        this.pieces = [{ offset, bytes: new Uint8Array(bytes) }];
        return this.pieces[0];
    }
}

export class Archive {
    /** Why there are no members, or why the last read failed. */
    failure = "the directory at its end is missing";
    members?: Member[];
    private indexes = new Map<string, number>();

    /** An input that is no archive is left alone. */
    static async of(bytes: Uint8Array | undefined, onProgress: (fraction: number) => void): Promise<Archive> {
        const archive = new Archive();
        if (bytes && String.fromCharCode(...bytes.subarray(0, 2)) === "PK") await archive.unpack(bytes, onProgress);
        return archive;
    }

    find(name: string): number {
        return this.indexes.get(name) ?? -1;
    }

    read(index: number, offset: number, into: Uint8Array): boolean {
        const member = this.members?.[index];
        this.failure = member?.failure ?? "it is shorter than the directory says";
        return member !== undefined && !member.failure && member.read(offset, into);
    }

    private async unpack(bytes: Uint8Array, onProgress: (fraction: number) => void): Promise<void> {
        try {
            const reader = new zip.ZipReader(new zip.Uint8ArrayReader(bytes), { strictness: "tolerant" });
            this.members = (await reader.getEntries()).map((entry) => new Member(entry));
        } catch (error) {
            if (messageOf(error) !== zip.ERR_EOCDR_NOT_FOUND) this.failure = messageOf(error);
            return;
        }
        const total = this.members.reduce((sum, { entry }) => sum + entry.uncompressedSize, 0);
        if (total > mostUnpacked)
            throw new Error(
                "the archive unpacks to more than 4 GiB, which is the page's limit; the command line takes it",
            );
        let done = 0;
        for (const [index, member] of this.members.entries()) {
            if (!this.indexes.has(member.entry.filename)) this.indexes.set(member.entry.filename, index);
            const fits = done + member.entry.uncompressedSize <= mostInMemory;
            await member.unpack(fits, (count) => onProgress((done += count) / total));
        }
    }
}
