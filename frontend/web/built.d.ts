/** The files that the bundler takes in. build.mk makes those under built/. */

declare module "built/page.js" {
    export interface FileSystem {
        chdir(path: string): void;
        isDir(mode: number): boolean;
        mkdirTree(path: string): void;
        readdir(path: string): string[];
        readFile(path: string): Uint8Array<ArrayBuffer>;
        rmdir(path: string): void;
        stat(path: string): { mode: number };
        unlink(path: string): void;
        writeFile(path: string, content: Uint8Array, options: { canOwn: boolean }): void;
    }

    /** page.c has the functions whose names begin with _page. */
    export interface PageModule {
        FS: FileSystem;
        HEAPU8: Uint8Array<ArrayBuffer>;
        _malloc(size: number): number;
        _free(pointer: number): void;
        _page_panels(): void;
        _page_open(lines: number): void;
        _page_index(): void;
        _page_rows(first: number, count: number): void;
        _page_go_to_end(): void;
        _page_go_to_time(seconds: number): void;
        _page_go_past_rows(count: number): void;
        _page_glass(width: number, height: number): void;
        _page_picture(): void;
        _page_fix(text: number): void;
        _page_write_repaired(path: number): void;
    }

    export default function load(settings: {
        instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
        script: WebAssembly.ModuleImports;
        printErr(text: string): void;
    }): Promise<PageModule>;
}

declare module "*.gz" {
    const bytes: Uint8Array<ArrayBuffer>;
    export default bytes;
}

declare module "*.sr" {
    const bytes: Uint8Array<ArrayBuffer>;
    export default bytes;
}

declare module "*.worker" {
    const text: string;
    export default text;
}

declare module "*.c" {
    const text: string;
    export default text;
}

declare module "*.oled" {
    const text: string;
    export default text;
}

declare module "*.py" {
    const text: string;
    export default text;
}
