/* Two things that MicroPython offers no call for, and that are therefore done in its memory: finding the lines that are
 * running, and unlocking its scheduler. The layouts are those of py/bc.h, py/objfun.h and py/mpstate.h in the version
 * that package.json names. The tests fail if a later version changes them. */

export interface Place {
    file: string;
    line: number;
}

/** Offsets in mp_code_state_t, in mp_obj_fun_bc_t and in mp_module_context_t. */
const frameField = { function: 0, instruction: 4, stackPointer: 8, slotCount: 12, slots: 20 };
const functionField = { context: 4, bytecode: 12 };
const contextField = { qstrTable: 8 };

/** The size of mp_exc_stack_t. A frame has one for each level of `try` and `with`, after its slots. */
const handlerBytes = 12;

/** An object that is an interned string holds the string's number above these bits. */
const qstrShift = 3;

/** The static data, where the scheduler's state is, lies below this address. */
const staticBytes = 1 << 19;

export class Internals {
    private readonly fileOfQstr = new Map<number, string>();
    private stackBase = 0;
    private functionType = 0;
    private schedulerAddresses = Array.from({ length: staticBytes / 2 }, (_, index) => 2 * index);

    constructor(private readonly memory: WebAssembly.Memory) {}

    bytes(address: number, count: number): Uint8Array {
        return new Uint8Array(this.memory.buffer, address >>> 0, count);
    }

    /** Keeps the addresses that hold this state now. After the three states, only the scheduler's is left. */
    seeSchedulerState(state: number): void {
        const view = new DataView(this.memory.buffer);
        this.schedulerAddresses = this.schedulerAddresses.filter((address) => view.getInt16(address, true) === state);
    }

    setSchedulerState(state: number): void {
        const [address, rival] = this.schedulerAddresses;
        if (address === undefined || rival !== undefined) {
            throw new Error("the state of MicroPython's scheduler was not found");
        }
        new DataView(this.memory.buffer).setInt16(address, state, true);
    }

    /** That function is running, and its frame is so many bytes above the base of the stack. */
    findStack(functionAddress: number, offset: number): void {
        const words = new Uint32Array(this.memory.buffer);
        const view = new DataView(this.memory.buffer);
        let index = -1;
        do {
            index = words.indexOf(functionAddress, index + 1);
        } while (index >= 0 && !isFrame(view, 4 * index));
        if (index < 0) {
            throw new Error("MicroPython's stack was not found");
        }
        this.stackBase = 4 * index - offset;
        this.functionType = view.getUint32(functionAddress, true);
    }

    nameFile(nameObject: number, file: string): void {
        this.fileOfQstr.set(nameObject >>> qstrShift, file);
    }

    /** The lines that are running in the named files, outermost first. A generator has its frame elsewhere. */
    callStack(usedBytes: number): Place[] {
        const view = new DataView(this.memory.buffer);
        const word = (address: number) => view.getUint32(address, true);
        const places: Place[] = [];
        for (let frame = this.stackBase; frame < this.stackBase + usedBytes; frame += 4) {
            if (!isFrame(view, frame) || word(word(frame + frameField.function)) !== this.functionType) {
                continue;
            }
            const running = word(frame + frameField.function);
            const qstrTable = word(word(running + functionField.context) + contextField.qstrTable);
            const file = this.fileOfQstr.get(view.getUint16(qstrTable, true));
            const { line, handlerCount } = readBytecode(
                view,
                word(running + functionField.bytecode),
                word(frame + frameField.instruction),
            );
            if (file !== undefined) {
                places.push({ file, line });
            }
            // The room for handlers is not cleared, so it may still hold an old frame.
            const slotCount = view.getUint16(frame + frameField.slotCount, true);
            frame += frameField.slots + 4 * slotCount + handlerBytes * handlerCount - 4;
        }
        return places;
    }
}

/** A frame's stack pointer points into the frame itself, and its instruction lies after its function's start. */
function isFrame(view: DataView, frame: number): boolean {
    const word = (address: number) => view.getUint32(address, true);
    const top = word(frame + frameField.stackPointer) - (frame + frameField.slots);
    const running = word(frame + frameField.function);
    if (top < -4 || top >= 4 * view.getUint16(frame + frameField.slotCount, true) || running + 16 > view.byteLength) {
        return false;
    }
    const offset = word(frame + frameField.instruction) - word(running + functionField.bytecode);
    return running % 4 === 0 && offset > 0 && offset < 1 << 24;
}

/** Bytecode has a signature, two sizes, the names of the function and its arguments, a table of lines, and cells. */
function readBytecode(view: DataView, bytecode: number, instruction: number): { line: number; handlerCount: number } {
    let at = bytecode;
    const takeNumber = () => {
        const bytes = [view.getUint8(at++)];
        while (view.getUint8(at - 1) & 0x80) {
            bytes.push(view.getUint8(at++));
        }
        return bytes;
    };
    const sum = (bytes: number[], part: (byte: number, index: number) => number) =>
        bytes.reduce((total, byte, index) => total + part(byte, index), 0);

    const signature = takeNumber();
    const handlerCount = sum(signature, (byte, index) => (index ? (byte & 2) << (index - 1) : (byte >> 2) & 1));
    const argumentCount = sum(signature, (byte, index) =>
        index ? ((byte & 4) << (index - 1)) + (((byte >> 3) & 1) << (index - 1)) : byte & 3,
    );
    const sizes = takeNumber();
    const tableEnd = at + sum(sizes, (byte, index) => ((byte & 0x7e) >> 1) << (6 * index));
    let offset = instruction - tableEnd - sum(sizes, (byte, index) => (byte & 1) << index);
    for (let name = 0; name <= argumentCount; name++) {
        takeNumber();
    }

    let line = 1;
    while (at < tableEnd) {
        const entry = view.getUint8(at++);
        const isLong = entry >= 0x80;
        offset -= entry & (isLong ? 0x0f : 0x1f);
        if (offset < 0) {
            break;
        }
        line += isLong ? ((entry << 4) & 0x700) | view.getUint8(at++) : entry >> 5;
    }
    return { line, handlerCount };
}
