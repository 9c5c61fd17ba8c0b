/** Whether the page is working, how far it is, and short messages. */
import { byId } from "./dom";

const messageMs = 6000;
let messageTimer: number | undefined;

/** style.css shows the bar only once the work has taken a moment. With no words, the page is idle. */
export function showWork(words: string): void {
    byId("main", HTMLElement).ariaBusy = String(words !== "");
    byId("work", HTMLElement).hidden = !words;
    byId("work-words", HTMLElement).textContent = words;
    byId("progress", HTMLProgressElement).removeAttribute("value");
}

export function showProgress(fraction: number): void {
    byId("progress", HTMLProgressElement).value = fraction;
}

export function say(text: string): void {
    const message = byId("message", HTMLElement);
    message.textContent = text;
    clearTimeout(messageTimer);
    messageTimer = window.setTimeout(() => (message.textContent = ""), messageMs);
}
