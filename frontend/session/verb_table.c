#include "frontend/session/option_table.h"

#define READS_INPUT                                                                                                \
    "INPUT is a logic analyser's capture or export, a text trace, or init code in C or Python. Its content tells " \
    "its format. Give - to read standard input."

#define PASSES_OR_FAILS                                                                                          \
    "0 if nothing fails, 1 if a finding fails or the picture differs from its golden, and 2 if the input or an " \
    "option cannot be used."

#define PROGRAM_PASSES_OR_FAILS                                                                                  \
    "0 if nothing fails, 1 if the program fails, a finding fails or the picture differs from its golden, and 2 " \
    "if the program or an option cannot be used."

#define IS_KNOWN "0, or 2 if the name is not known."

const verb_row_t verb_table[VERB_COUNT] = {
    [VERB_RUN] = {"run", "INPUT", "Replay a capture, a trace or init code, and show the picture and the findings",
                  .details = READS_INPUT, .examples = {"boot.sr --png glass.png", "init.c --panel ssd1306-128x32"},
                  .statuses = PASSES_OR_FAILS},
    [VERB_DECODE] = {"decode", "INPUT", "List the commands by name, each with its findings", .details = READS_INPUT,
                     .examples = {"boot.sr", "boot.vcd --panel sh1106 --at 20ms"}, .statuses = PASSES_OR_FAILS},
    [VERB_FIX] = {"fix", "INPUT [-o OUT]", "Find the smallest change that clears the faults, and print it as a diff",
                  .details = READS_INPUT " INPUT itself is never changed.",
                  .examples = {"init.c --panel ssd1306", "boot.sr --panel ssd1306 -o repaired.oled"},
                  .statuses = "0 if no failing finding is left after the change, 1 if one is left, and 2 if the "
                              "input or an option cannot be used."},
    [VERB_CONVERT] = {"convert", "INPUT -o OUT", "Write all the traffic on the bus as a .oled trace or a .vcd file",
                      .details = READS_INPUT " The extension of OUT chooses the format that is written.",
                      .examples = {"boot.sr -o boot.oled", "boot.oled -o boot.vcd"},
                      .statuses = "0, or 2 if the input or an option cannot be used."},
    [VERB_VIEW] = {"view", "[INPUT]", "Open the debugger",
                   .details = READS_INPUT " With no INPUT, you type commands into the window.",
                   .examples = {"init.c --panel ssd1306", "boot.sr --at 120ms"},
                   .statuses = "0, or 2 if the window cannot be opened or an option cannot be used."},
    [VERB_ARDUINO] = {"arduino", "SKETCH", "Compile an Arduino sketch for this computer, and run it against the panel",
                      .details = "SKETCH is the sketch's folder or its .ino file. Libraries are looked for in the "
                                 "usual folders of Arduino and PlatformIO.",
                      .examples = {"MySketch --library ~/Arduino/libraries/U8g2 --png glass.png",
                                   "MySketch --board esp32 --for 2s --expect menu.pbm"},
                      .statuses = PROGRAM_PASSES_OR_FAILS},
    [VERB_EXEC] = {"exec", "-- PROGRAM...", "Run a Linux program against the panel",
                   .details = "The program finds the panel behind /dev/i2c-N and /dev/spidevB.C. The words after "
                              "PROGRAM are its own arguments.",
                   .examples = {"--panel ssd1306 --expect menu.pbm -- ./menu",
                                "--board raspberry-pi --for 5s --png glass.png -- python3 clock.py"},
                   .statuses = PROGRAM_PASSES_OR_FAILS},
    [VERB_AVR] = {"avr", "FIRMWARE", "Run an AVR binary against the panel",
                  .details = "FIRMWARE is an ELF or HEX file. A simulated chip runs it instruction by instruction.",
                  .examples = {"sketch.elf --board uno --for 2s --png glass.png", "game.hex --board arduboy --view"},
                  .statuses = PROGRAM_PASSES_OR_FAILS},
    [VERB_FIRMWARE] = {"firmware", "PROGRAM", "Run STM32, Pico or ESP-IDF firmware that was built for this computer",
                       .details = "PROGRAM is your firmware, linked to one of oledemu's stand-ins in place of the "
                                  "vendor's library.",
                       .examples = {"./app --panel ssd1306 --for 2s --expect menu.pbm", "./app --view"},
                       .statuses = PROGRAM_PASSES_OR_FAILS},
    [VERB_PANELS] = {"panels", "[PANEL]", "List the panels, or describe one",
                     .details = "PANEL is the name of a panel or a chip, or a JSON file.",
                     .examples = {"", "sh1106-128x64"}, .statuses = IS_KNOWN},
    [VERB_RULES] = {"rules", "[RULE]", "List the rules, or explain one",
                    .details = "RULE is the name that a finding shows, or a family such as timing.",
                    .examples = {"timing", "power.pump-off"}, .statuses = IS_KNOWN},
    [VERB_COMPLETIONS] = {"completions", "bash|zsh", "Print the script that makes a shell complete these commands",
                          .details = "'make install' installs both scripts.",
                          .examples = {"bash >~/.local/share/bash-completion/completions/oledemu",
                                       "zsh >~/.zfunc/_oledemu"},
                          .statuses = IS_KNOWN},
};
