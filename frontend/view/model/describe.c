#include "frontend/view/model/describe.h"

#include <inttypes.h>
#include <string.h>

PRINTF_LIKE(2) static void append(sentence_t *sentence, const char *format, ...)
{
    size_t used = strlen(sentence->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence->text + used, sizeof sentence->text - used, format, arguments);
    va_end(arguments);
}

static bool has_light(const glow_t *glow)
{
    for (size_t i = 0; i < (size_t)glow->panel->width * glow->panel->height; i++)
        if (glow->cd_m2[i] > 0)
            return true;
    return false;
}

static bool find_fault(const debugger_t *debugger, saved_finding_t *fault)
{
    oledemu_t *oled = debugger_module(debugger);
    /* The recorded diagnosis has seen the edges too, but it is of the end. */
    for (unsigned i = 0; debugger_is_at_end(debugger) && i < debugger->findings.count; i++) {
        *fault = debugger->findings.items[i];
        if (fault->explains_dark)
            return true;
    }
    /* In the middle of an init, it is no fault that the display is still off. */
    const oledemu_finding_t *finding = inspect_settings(oled)->reg[REG_DISPLAY_ON] ? inspect_why_dark(oled) : NULL;
    if (finding)
        *fault = save_finding(finding);
    return finding;
}

static const char *innocent_cause(oledemu_t *oled)
{
    state_t state = inspect_state(oled);
    const uint8_t *reg = inspect_settings(oled)->reg;
    if (!state.rail_mv[RAIL_VDD])
        return "The logic supply is off.";
    if (state.in_reset)
        return "RES# is low, so the chip is in reset.";
    if (!reg[REG_DISPLAY_ON])
        return "The display is off until AF is sent.";
    if (!state.lit)
        return "The glass has no supply.";
    return reg[REG_FADE] ? "The picture is blank, or has faded out." : "The display is on, and the picture is blank.";
}

darkness_t describe_darkness(const debugger_t *debugger, const glow_t *glow)
{
    darkness_t darkness = {.is_fault = false};
    saved_finding_t fault = {.explains_dark = false};
    if (has_light(glow))
        return darkness;
    darkness.is_fault = find_fault(debugger, &fault);
    append(&darkness.cause, "%s", darkness.is_fault ? fault.message : innocent_cause(debugger_module(debugger)));
    append(&darkness.fix, "%s", darkness.is_fault ? fault.fix : "");
    darkness.advice = advice_list_of(darkness.is_fault ? fault.option.text : "");
    return darkness;
}

words_t describe_moment(const debugger_t *debugger, moment_t at)
{
    if (debugger_counts_time(debugger) && !debugger->summary.is_code)
        return time_words(at.time_ps);
    if (at.line)
        return words_of("line %u", at.line);
    return debugger->summary.is_code ? words_of("test card") : words_of("byte %u", (unsigned)at.byte_index);
}

static void append_writer(sentence_t *sentence, const debugger_t *debugger, unsigned cell)
{
    const recording_t *recording = &debugger->summary.recording;
    stamp_t stamp = debugger->player.stepper.marks.written[cell];
    if (!stamp || !inspect_written(debugger_module(debugger), cell)) {
        append(sentence, " · never written");
    } else if (stamp % 2) {
        append(sentence, " · written at the prompt");
    } else if (stamp / 2 <= recording->start.step) {
        append(sentence, " · written before the part of the stream that is kept");
    } else {
        entry_t entry = recording_row(recording, recording_rows_done(recording, stamp / 2 - 1)).entry;
        append(sentence, " · from the write of %s (%s)", entry.detail, describe_moment(debugger, entry.at).text);
    }
}

sentence_t describe_pixel(const debugger_t *debugger, const ram_map_t *map, int32_t pixel, int32_t dot)
{
    oledemu_t *oled = debugger_module(debugger);
    sentence_t sentence = {""};
    if (pixel < 0) {
        append(&sentence, "Not on the glass");
    } else {
        unsigned x = (unsigned)pixel % oledemu_width(oled), y = (unsigned)pixel / oledemu_width(oled);
        pixel_source_t source;
        inspect_pixel(oled, x, y, &source);
        append(&sentence, "Pixel %u, %u · SEG%u, COM%u", x, y, source.seg_pad, source.com_pad);
    }
    if (dot < 0) {
        append(&sentence, " · the scan does not reach it");
        return sentence;
    }
    unsigned y = (unsigned)dot / map->width;
    ram_dot_t at = ram_map_dot(map, (unsigned)dot % map->width, y);
    append(&sentence, " · %s %u, column %u", register_name(map->chip, REG_PAGE), at.page, at.column);
    if (!is_gray(map->chip))
        append(&sentence, ", bit %u", y % 8);
    append(&sentence, " · level %u", ram_dot_level(inspect_ram(oled), at));
    append_writer(&sentence, debugger, at.cell);
    return sentence;
}

sentence_t describe_place(const debugger_t *debugger)
{
    place_t place = debugger->player.place, end = debugger->summary.recording.end;
    sentence_t sentence = {""};
    if (place.time_ps || end.time_ps)
        append(&sentence, "%" PRId64 ".%06" PRId64 " s · ", place.time_ps / PS_S, place.time_ps % PS_S / PS_US);
    append(&sentence, "byte %" PRIu64 " of %" PRIu64, place.byte_index, end.byte_index);
    return sentence;
}
