/** A worker's side of the calls that ui/remote.ts makes. */
import { messageOf } from "../bytes";
import type { Answer, Call } from "../protocol";

const progressPeriodMs = 50;
let progressDueMs = 0;

function answer(message: Answer): void {
    self.postMessage(message);
}

export function showProgress(fraction: number): void {
    if (performance.now() < progressDueMs) return;
    progressDueMs = performance.now() + progressPeriodMs;
    answer({ progress: fraction });
}

/** Calls are answered one at a time and in their order, once the service has started. */
export function serve(starting: Promise<object>): void {
    async function perform({ id, method, values }: Call): Promise<void> {
        try {
            const service = (await starting) as Record<string, (...values: unknown[]) => unknown>;
            answer({ id, value: await service[method]?.(...values) });
        } catch (error) {
            answer({ id, error: messageOf(error) });
        }
    }

    let earlier = Promise.resolve();
    self.onmessage = (event: MessageEvent<Call>) => {
        earlier = earlier.then(() => perform(event.data));
    };
}
