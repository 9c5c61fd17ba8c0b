/** The controls for the panel, the rotation, the assumed init and the other options. */
import type { Panel } from "../protocol";
import { byId, element } from "./dom";
import type { Mode, Settings } from "./work";

const hints: Record<Mode, string> = {
    code: "such as --entry oled_init -D HEIGHT=32",
    script: "such as --for 5s --pins dc=4,cs=5",
    capture: "such as --pins scl=D0,sda=D1 --rate 24MHz",
};

export class SettingsForm {
    private panel = byId("panel", HTMLSelectElement);
    private rotated = byId("rotated", HTMLInputElement);
    private assumed = byId("assumed", HTMLInputElement);
    private options = byId("options", HTMLInputElement);
    private automatic = new Option("Automatic", "");
    private own = new Option();
    private settings?: Settings;

    constructor(onChange: (isTyped: boolean) => void) {
        this.panel.append(this.automatic);
        for (const control of [this.panel, this.rotated, this.assumed, this.options])
            control.oninput = () => {
                if (!this.settings) return;
                this.settings.panel = this.panel.value;
                this.settings.isRotated = this.rotated.checked;
                this.settings.assumesInit = this.assumed.checked;
                this.settings.options = this.options.value;
                this.settings.isFromExample = false;
                onChange(control === this.options);
            };
    }

    listPanels(panels: Panel[]): void {
        for (const controller of new Set(panels.map((panel) => panel.controller).sort())) {
            const group = element("optgroup", "");
            group.label = controller;
            for (const panel of panels.filter((one) => one.controller === controller)) {
                const option = new Option(panel.name, panel.name);
                option.title = panel.description;
                group.append(option);
            }
            this.panel.append(group);
        }
    }

    show(settings: Settings, mode: Mode): void {
        this.settings = settings;
        this.own.remove();
        this.own.text = this.own.value = settings.panelFile?.name ?? "";
        if (settings.panelFile) this.automatic.after(this.own);
        this.panel.value = settings.panel;
        this.rotated.checked = settings.isRotated;
        this.assumed.checked = settings.assumesInit;
        this.options.value = settings.options;
        this.options.placeholder = hints[mode];
    }

    /** Says which panel the input named or was guessed to be for. */
    showFound(name: string | undefined): void {
        this.automatic.text = name && !this.settings?.panel ? `Automatic: ${name}` : "Automatic";
    }

    /** Goes to the control of an option whose value the user has to choose. */
    askFor(option: string): void {
        const control = option === "--panel" ? this.panel : this.options;
        if (control === this.options) this.options.value = `${this.options.value} ${option} `.trimStart();
        control.focus();
    }
}
