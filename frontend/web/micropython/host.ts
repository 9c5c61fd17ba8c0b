/* The module `_host`, through which the Python code in python/ reaches the machine. python/_host.pyi describes it. */
import type { Internals, Place } from "./internals";
import type { I2cPort, Machine, SpiPort } from "./machine";

/** The time that the script itself takes. It is about that of a board with a clock of 125 to 160 MHz. */
const costUs = { branch: 5, call: 2, printedByte: 10 };

/** It is thrown through the interpreter, where no `except` or `finally` sees it, as if the power had gone. */
export class EndOfRun extends Error {}

export interface Listener {
    onPrint?: (bytes: Uint8Array) => void;
    onError?: (message: string, traceback: string) => void;
    onTraffic?: (timeUs: number, stack: Place[]) => void;
    onTime?: (timeUs: number) => void;
}

export class Host {
    private branchCounter = 0;
    private printedBytes = 0;

    constructor(
        private readonly machine: Machine,
        private readonly internals: Internals,
        private readonly listener: Listener,
    ) {}

    /** It must not throw, because the file system would turn that into an OSError. */
    print(bytes: Uint8Array): void {
        this.printedBytes += bytes.length;
        this.listener.onPrint?.(bytes);
    }

    /** Spends the time that the script has taken since its last call, and gives the present time. */
    catchUp(): number {
        const { c } = this.machine;
        const counter = this.internals.bytes(this.branchCounter, 1);
        const branches = this.branchCounter ? (counter[0] ?? 0) : 0;
        if (branches) {
            counter[0] = 0;
        }
        c.machine_spend(costUs.call + branches * costUs.branch + this.printedBytes * costUs.printedByte);
        this.printedBytes = 0;
        if (c.machine_is_over()) {
            throw new EndOfRun();
        }
        const nowUs = c.machine_now_us();
        this.listener.onTime?.(nowUs);
        return nowUs;
    }

    functions(): object {
        const { machine, internals, listener } = this;
        const { c } = machine;
        const timed =
            <Arguments extends unknown[], Result>(call: (nowUs: number, ...rest: Arguments) => Result) =>
            (...rest: Arguments) =>
                call(this.catchUp(), ...rest);
        const noteTraffic = (nowUs: number, stackBytes: number) =>
            listener.onTraffic?.(nowUs, internals.callStack(stackBytes));

        return {
            count_branches_at: (address: number) => (this.branchCounter = address),
            see_scheduler_state: (state: number) => internals.seeSchedulerState(state),
            set_scheduler_state: (state: number) => internals.setSchedulerState(state),
            find_stack: (running: number, offset: number) => internals.findStack(running, offset),
            name_file: (nameObject: number, file: string) => internals.nameFile(nameObject, file),
            report: (message: string, traceback: string) => listener.onError?.(message, traceback),
            stop: () => {
                throw new EndOfRun();
            },

            seconds: timed((nowUs) => nowUs / 1e6),
            ticks: timed((nowUs, unitUs: number) => Math.floor(nowUs / unitUs) % 2 ** 30),
            spend: timed((_, seconds: number) => c.machine_spend(seconds * 1e6)),
            idle: timed((_, untilSeconds: number) => {
                c.machine_idle(untilSeconds * 1e6);
                return c.machine_now_us() < untilSeconds * 1e6 - 1;
            }),
            set_timer: timed((_, timer: number, periodSeconds: number, repeats: boolean) =>
                c.machine_set_timer(timer, periodSeconds * 1e6, repeats),
            ),
            pending_interrupt: timed(() => c.machine_pending_interrupt()),
            clear_interrupt: (interrupt: number) => c.machine_clear_interrupt(interrupt),

            gpio: (name: string) => {
                machine.putWords([name]);
                return c.machine_gpio();
            },
            configure_gpio: timed((_, gpio: number, mode: number, pull: number) =>
                c.machine_configure_gpio(gpio, mode, pull),
            ),
            write_gpio: timed((nowUs, stackBytes: number, gpio: number, high: boolean) => {
                if (c.machine_write_gpio(gpio, high)) {
                    noteTraffic(nowUs, stackBytes);
                }
            }),
            read_gpio: timed((_, gpio: number) => c.machine_read_gpio(gpio)),
            read_millivolts: timed((_, gpio: number) => c.machine_read_millivolts(gpio)),
            watch_gpio: timed((_, gpio: number, trigger: number) => c.machine_watch_gpio(gpio, trigger)),

            transfer_i2c: timed(
                (
                    nowUs,
                    stackBytes: number,
                    data: number,
                    count: number,
                    address: number,
                    read: boolean,
                    stop: boolean,
                    ...port: I2cPort
                ) => {
                    noteTraffic(nowUs, stackBytes);
                    machine.buffer(count).set(internals.bytes(data, count));
                    const isAnswered = c.machine_transfer_i2c(...port, address, read, count, stop) !== 0;
                    if (isAnswered && read) {
                        internals.bytes(data, count).set(machine.buffer(count));
                    }
                    return isAnswered;
                },
            ),
            write_spi: timed((nowUs, stackBytes: number, data: number, count: number, ...port: SpiPort) => {
                noteTraffic(nowUs, stackBytes);
                machine.buffer(count).set(internals.bytes(data, count));
                c.machine_write_spi(...port, count);
            }),
        };
    }
}
