/** Packing and unpacking, by the browser. */

/** It throws if the bytes are damaged, or if they unpack to more than the limit. */
export async function unpack(
    bytes: Uint8Array<ArrayBuffer>,
    format: CompressionFormat,
    limit = Infinity,
): Promise<Uint8Array<ArrayBuffer>> {
    let size = 0;
    const guard = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, controller) {
            if ((size += chunk.length) > limit) throw new Error("it is too large");
            controller.enqueue(chunk);
        },
    });
    return collect(streamOf(bytes).pipeThrough(new DecompressionStream(format)).pipeThrough(guard));
}

export function pack(bytes: Uint8Array<ArrayBuffer>, format: CompressionFormat): Promise<Uint8Array<ArrayBuffer>> {
    return collect(streamOf(bytes).pipeThrough(new CompressionStream(format)));
}

function streamOf(bytes: Uint8Array<ArrayBuffer>): ReadableStream<Uint8Array<ArrayBuffer>> {
    return new Blob([bytes]).stream();
}

async function collect(stream: ReadableStream<Uint8Array>): Promise<Uint8Array<ArrayBuffer>> {
    return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function messageOf(error: unknown): string {
    return error instanceof Error ? error.message : String(error);
}
