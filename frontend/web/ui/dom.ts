/** Small helpers for the document. Strings only ever become text nodes. */

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
    const found = document.getElementById(id);
    if (!(found instanceof type)) throw new Error(`index.html has no ${type.name} with the id ${id}`);
    return found;
}

/** An empty string or false is left out, so that a child can be written as `condition && child`. */
type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    className: string,
    ...children: Child[]
): HTMLElementTagNameMap[Tag] {
    const made = document.createElement(tag);
    if (className) made.className = className;
    fill(made, ...children);
    return made;
}

export function fill(parent: HTMLElement, ...children: Child[]): void {
    parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(className: string, label: string, act: () => void): HTMLButtonElement {
    const made = element("button", className, label);
    made.type = "button";
    made.onclick = act;
    return made;
}

export function save(name: string, content: Blob): void {
    const link = element("a", "");
    link.download = name;
    link.href = URL.createObjectURL(content);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function counted(count: number, noun: string): string {
    return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function joined(...parts: (string | false | undefined)[]): string {
    return parts.filter(Boolean).join(" · ");
}

export function clamp(value: number, least: number, most: number): number {
    return Math.max(least, Math.min(most, value));
}
