/** Calls into a worker. It is started on the first call, and again after it has been stopped. */
import type { Answer, Call } from "../protocol";

/** A call is rejected with this if its worker was stopped. */
export class Stopped extends Error {}

type Method = (...values: never[]) => unknown;

export class Remote<Service extends Record<keyof Service, Method>> {
    private worker?: Worker;
    private url?: string;
    private lastId = 0;
    private lastCall: Promise<unknown> = Promise.resolve();
    private waiting = new Map<number, { resolve: (value: never) => void; reject: (error: Error) => void }>();

    constructor(
        private script: string,
        private onProgress: (fraction: number) => void,
    ) {}

    call<Name extends keyof Service & string>(
        method: Name,
        ...values: Parameters<Service[Name]>
    ): Promise<Awaited<ReturnType<Service[Name]>>> {
        const call: Call = { id: ++this.lastId, method, values };
        const answer = new Promise<never>((resolve, reject) => this.waiting.set(call.id, { resolve, reject }));
        (this.worker ??= this.start()).postMessage(call);
        this.lastCall = answer.catch(() => undefined);
        return answer;
    }

    /** Waits for the calls that are under way, and stops the worker if they take longer than that. */
    async finishWithin(patienceMs: number): Promise<void> {
        const lastId = this.lastId;
        await Promise.race([this.lastCall, new Promise((resolve) => setTimeout(resolve, patienceMs))]);
        if (this.waiting.has(lastId)) this.stop();
    }

    stop(reason: Error = new Stopped()): void {
        this.worker?.terminate();
        this.worker = undefined;
        for (const { reject } of this.waiting.values()) reject(reason);
        this.waiting.clear();
    }

    private start(): Worker {
        this.url ??= URL.createObjectURL(new Blob([this.script], { type: "text/javascript" }));
        const worker = new Worker(this.url);
        worker.onerror = (event) => this.stop(new Error(event.message || "the worker cannot be started"));
        worker.onmessage = ({ data }: MessageEvent<Answer>) => {
            if ("progress" in data) {
                this.onProgress(data.progress);
            } else if ("error" in data) {
                this.stop(new Error(data.error)); // The C code may have been left in any state.
            } else {
                this.waiting.get(data.id)?.resolve(data.value as never);
                this.waiting.delete(data.id);
            }
        };
        return worker;
    }
}
