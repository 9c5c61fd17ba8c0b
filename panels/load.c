#include "panels/load.h"

#include "panels/json.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PANEL_FORMAT = 1, MAX_JSON_BYTES = 1 << 20 };

static const char *const interval_keys[AC_COUNT] = {
    "cycle",       "low",        "high",          "data_setup", "data_hold",   "data_valid",
    "dc_setup",    "dc_hold",    "cs_setup",      "cs_hold",    "write_pulse", "read_pulse",
    "strobe_idle", "start_hold", "restart_setup", "stop_setup", "bus_idle"};

static const char *const wait_keys[WAIT_COUNT] = {
    "vdd_to_reset",   "reset_low",      "reset_to_command",   "reset_to_vcc",         "vdd_to_vcc",
    "vdd_to_command", "vcc_to_display", "vcc_off_to_vdd_off", "pump_off_to_vbat_off", "vbat_off_to_vdd_off"};

static const char *const rail_keys[RAIL_COUNT] = {"vdd", "vbat", "vcc"};

static const controller_t *read_controller(json_t at)
{
    const char *ids[MAX_CONTROLLERS];
    size_t count = 0;
    for (; controller_at(count); count++)
        ids[count] = controller_at(count)->id;
    return controller_at(json_choice(at, ids, count, 0));
}

static void read_buses(json_t at, const controller_t *chip, panel_t *panel)
{
    for (bus_t bus = BUS_I2C; bus < BUS_COUNT && !at.item; bus++)
        panel->buses |= (uint8_t)((chip->ac[bus] != NULL) << bus);
    for (size_t i = 0, count = json_length(at, 1, BUS_COUNT - 1); i < count; i++) {
        size_t bus = json_choice(json_element(at, i), bus_names, BUS_COUNT, BUS_SPI4);
        if (!chip->ac[bus])
            json_refuse(json_element(at, i), "the %s has no %s bus", chip->name, bus_names[bus]);
        panel->buses |= (uint8_t)(1U << bus);
    }
}

/* Lays out runs of pads, [first, last] each, one after another or dealt out in turn. Gives the number of pads. */
static uint16_t read_axis(json_t axis, uint16_t *pads, unsigned pad_count)
{
    json_t runs = json_required(axis, "runs");
    size_t run_count = json_length(runs, 1, pad_count);
    bool interleaved = json_flag(json_optional(axis, "interleaved"), false), taken[MAX_SEGS] = {false};
    unsigned total = 0, first_length = 0;
    for (size_t i = 0; i < run_count && json_length(json_element(runs, i), 2, 2); i++) {
        json_t run = json_element(runs, i);
        unsigned first = json_whole(json_element(run, 0), 0, pad_count - 1, 0);
        unsigned last = json_whole(json_element(run, 1), 0, pad_count - 1, 0);
        unsigned length = (first < last ? last - first : first - last) + 1;
        first_length = i ? first_length : length;
        if (interleaved && (length != first_length || length * run_count > pad_count))
            json_refuse(run, "interleaved runs should be equally long, and use no pad twice");
        for (unsigned n = 0; n < length && !axis.file->failed; n++, total++) {
            unsigned pad = first < last ? first + n : first - n;
            if (taken[pad])
                json_refuse(run, "pad %u is used twice", pad);
            else
                pads[interleaved ? n * run_count + i : total] = (uint16_t)pad;
            taken[pad] = true;
        }
    }
    return (uint16_t)total;
}

static void read_wiring(json_t root, const controller_t *chip, panel_t *panel)
{
    static const char *const kinds[] = {"seg", "com"};
    json_t x = json_required(root, "x"), y = json_required(root, "y");
    if (!JSON_OBJECT(x, "pads", "runs", "interleaved") || !JSON_OBJECT(y, "pads", "runs", "interleaved"))
        return;
    panel->segs_run_down = json_choice(json_required(x, "pads"), kinds, 2, 0);
    if (json_choice(json_required(y, "pads"), kinds, 2, 1) == panel->segs_run_down)
        json_refuse(json_optional(y, "pads"), "one axis should be on \"seg\" pads and the other on \"com\"");
    uint16_t segs = read_axis(panel->segs_run_down ? y : x, panel->seg_pad, chip->segs);
    uint16_t coms = read_axis(panel->segs_run_down ? x : y, panel->com_pad, chip->coms);
    panel->width = panel->segs_run_down ? coms : segs;
    panel->height = panel->segs_run_down ? segs : coms;
    if (segs * coms > MAX_PIXELS)
        json_refuse(x, "%u x %u is more than the limit of %d pixels", panel->width, panel->height, MAX_PIXELS);
}

static void read_pair(json_t at, double min, double max, float *first, float *second)
{
    if (!json_length(at, 2, 2))
        return;
    *first = (float)json_number(json_element(at, 0), min, max, *first);
    *second = (float)json_number(json_element(at, 1), min, max, *second);
}

static void read_look(json_t root, panel_t *panel)
{
    panel->pitch_mm[0] = panel->pitch_mm[1] = 0.17F;
    read_pair(json_optional(root, "pitch_mm"), 0.05, 1, &panel->pitch_mm[0], &panel->pitch_mm[1]);
    for (int axis = 0; axis < 2; axis++)
        panel->dot_mm[axis] = panel->pitch_mm[axis] * 0.88F;
    read_pair(json_optional(root, "dot_mm"), 0.01, 1, &panel->dot_mm[0], &panel->dot_mm[1]);
    if (panel->dot_mm[0] > panel->pitch_mm[0] || panel->dot_mm[1] > panel->pitch_mm[1])
        json_refuse(json_optional(root, "dot_mm"), "a dot should be no larger than the pitch");

    json_t zones = json_optional(root, "zones");
    panel->zones[0] = (zone_t){.rows = panel->height, .cie_x = 0.29F, .cie_y = 0.32F};
    panel->zone_count = zones.item ? (uint8_t)json_length(zones, 1, MAX_ZONES) : 1;
    unsigned rows = 0;
    for (size_t i = 0; i < panel->zone_count; i++) {
        json_t at = json_element(zones, i);
        zone_t *zone = &panel->zones[i];
        if (JSON_OBJECT(at, "rows", "gap_rows", "cie")) {
            zone->rows = (uint16_t)json_whole(json_required(at, "rows"), 1, MAX_SEGS, 1);
            zone->gap_rows = (uint16_t)json_whole(json_optional(at, "gap_rows"), 0, 16, 0);
            read_pair(json_required(at, "cie"), 0.01, 0.85, &zone->cie_x, &zone->cie_y);
        }
        rows += zone->rows;
    }
    if (rows != panel->height)
        json_refuse(zones, "the zones have %u rows, and the glass has %u", rows, panel->height);
}

static void read_init(json_t at, const controller_t *chip, panel_t *panel)
{
    for (const char *text = json_string(at); *(text += strspn(text, " ,")); text += 2) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]) || !strchr(" ,", text[2])) {
            json_refuse(at, "\"%.8s\" is not a byte of two hex digits", text);
            return;
        }
        if (panel->init_count == MAX_INIT_BYTES) {
            json_refuse(at, "has more than %d bytes", MAX_INIT_BYTES);
            return;
        }
        panel->init[panel->init_count++] = (uint8_t)strtoul(text, NULL, 16);
    }
    settings_t settings;
    settings_reset(&settings, chip);
    size_t good = settings_run(&settings, chip, (bytes_t){panel->init, panel->init_count});
    if (good < panel->init_count)
        json_refuse(at, "%02X, at byte %zu, is not a whole %s command", panel->init[good], good + 1, chip->name);
    else if (!settings.reg[REG_DISPLAY_ON] || !settings.reg[REG_CONTRAST])
        json_refuse(at, "should leave the display on (AF), with some contrast");
    else if (panel->pumped && !settings.reg[REG_PUMP])
        json_refuse(at, "should switch the charge pump on, since \"supply\" is \"pump\"");
}

static void read_light(json_t root, panel_t *panel)
{
    panel->cd_m2 = (float)json_number(json_optional(root, "cd_m2"), 1, 10000, 100);
    panel->lacks_iref_resistor = !json_flag(json_optional(root, "iref_resistor"), true);
    json_t power = json_optional(root, "power");
    if (!JSON_OBJECT(power, "mw", "lit_share", "dark_mw", "max_mw", "sleep_ua", "source"))
        return;
    panel->power_mw = (float)json_number(json_required(power, "mw"), 0.1, 10000, 1);
    panel->power_share = (float)json_number(json_optional(power, "lit_share"), 0.01, 1, 1);
    panel->dark_mw = (float)json_number(json_optional(power, "dark_mw"), 0, panel->power_mw, 0);
    panel->max_mw = (float)json_number(json_optional(power, "max_mw"), panel->power_mw, 100000, 0);
    panel->sleep_ua = (uint16_t)json_whole(json_optional(power, "sleep_ua"), 1, UINT16_MAX, 0);
    json_text(panel->max_mw > 0 ? json_required(power, "source") : json_optional(power, "source"), panel->power_source,
              PANEL_TEXT);
}

static void read_cautions(json_t root, panel_t *panel)
{
    json_text(json_optional(root, "init_required_by"), panel->init_source, PANEL_TEXT);
    json_t still = json_optional(root, "fixed_picture");
    if (!JSON_OBJECT(still, "max_s", "source"))
        return;
    panel->still_s = json_whole(json_required(still, "max_s"), 1, 1000000, 1);
    json_text(json_required(still, "source"), panel->still_source, PANEL_TEXT);
}

static uint16_t millivolts(json_t at, uint16_t fallback)
{
    return (uint16_t)(json_number(at, 0.5, 60, fallback / 1000.0) * 1000 + 0.5);
}

static void read_supplies(json_t root, const controller_t *chip, panel_t *panel)
{
    static const char *const kinds[] = {"external", "pump"};
    bool has_pump = chip->pump[0].output_mv;
    panel->pumped = json_choice(json_optional(root, "supply"), kinds, 2, has_pump);
    if (panel->pumped && !has_pump)
        json_refuse(json_optional(root, "supply"), "the %s has no charge pump", chip->name);

    memcpy(panel->supplies, chip->supplies, sizeof panel->supplies);
    json_t rails = json_optional(root, "volts");
    if (!JSON_OBJECT(rails, "source", "vdd", "vbat", "vcc"))
        return;
    json_text(json_required(rails, "source"), panel->supply_source, PANEL_TEXT);
    for (rail_t rail = 0; rail < RAIL_COUNT; rail++) {
        json_t at = json_optional(rails, rail_keys[rail]);
        supply_t *supply = &panel->supplies[rail];
        if (!JSON_OBJECT(at, "min", "typical", "max", "absolute"))
            continue;
        if (!supply->typical_mv)
            json_refuse(at, "the %s has no such supply", chip->name);
        supply->min_mv = millivolts(json_optional(at, "min"), supply->min_mv);
        supply->typical_mv = millivolts(json_optional(at, "typical"), supply->typical_mv);
        supply->max_mv = millivolts(json_optional(at, "max"), supply->max_mv);
        supply->absolute_mv = millivolts(json_optional(at, "absolute"), supply->absolute_mv);
        if (supply->min_mv > supply->typical_mv || supply->typical_mv > supply->max_mv ||
            supply->max_mv > supply->absolute_mv)
            json_refuse(at, "min, typical, max and absolute should rise in that order");
        if (rail == RAIL_VCC && supply->typical_mv <= chip->drive.iref_drop_mv)
            json_refuse(at, "is too low to drive the %s's current reference", chip->name);
    }
}

static void read_sequence(json_t at, const controller_t *chip, panel_t *panel)
{
    memcpy(panel->waits, chip->waits, sizeof panel->waits);
    if (!JSON_OBJECT(at, "source", "waits_us"))
        return;
    json_text(json_required(at, "source"), panel->wait_source, PANEL_TEXT);
    json_t waits = json_required(at, "waits_us");
    json_object(waits, wait_keys, WAIT_COUNT);
    for (wait_id_t id = 0; id < WAIT_COUNT; id++) {
        json_t wait = json_optional(waits, wait_keys[id]);
        if (!JSON_OBJECT(wait, "min", "typical"))
            continue;
        panel->own_waits |= (uint16_t)(1U << id);
        panel->waits[id].min_us = json_whole(json_optional(wait, "min"), 0, 60000000, 0);
        panel->waits[id].typical_us = json_whole(json_optional(wait, "typical"), 0, 60000000, 0);
    }
}

static void read_timing(json_t at, const controller_t *chip, panel_t *panel)
{
    if (!JSON_OBJECT(at, "source", "i2c", "spi4", "spi3", "8080", "6800"))
        return;
    json_text(json_required(at, "source"), panel->ac_source, PANEL_TEXT);
    for (bus_t bus = BUS_I2C; bus < BUS_COUNT; bus++) {
        json_t limits = json_optional(at, bus_names[bus]);
        if (limits.item && !(panel->buses >> bus & 1))
            json_refuse(limits, "the panel has no such bus");
        if (!json_object(limits, interval_keys, AC_COUNT))
            continue;
        panel->own_ac |= (uint8_t)(1U << bus);
        for (interval_t i = 0; i < AC_COUNT; i++)
            panel->ac_ns[bus][i] = (uint16_t)json_whole(json_optional(limits, interval_keys[i]), i == AC_CYCLE,
                                                        UINT16_MAX, chip->ac[bus]->ns[i]);
    }
}

static void read_panel(json_t root, panel_t *panel)
{
    static const char *const touch_chips[] = {"none", "ft6336u"};
    json_t format = json_optional(root, "format");
    if (json_whole(format, 1, UINT16_MAX, 1) > PANEL_FORMAT)
        json_refuse(format, "this file is for a later oledemu; this one reads format %d", PANEL_FORMAT);
    if (!JSON_OBJECT(root, "format", "name", "description", "controller", "touch", "buses", "x", "y", "dot_mm",
                     "pitch_mm", "zones", "init", "cd_m2", "iref_resistor", "power", "supply", "volts", "sequence",
                     "timing_ns", "init_required_by", "fixed_picture"))
        return;
    json_text(json_required(root, "name"), panel->name, PANEL_TEXT);
    json_text(json_optional(root, "description"), panel->description, sizeof panel->description);
    const controller_t *chip = read_controller(json_required(root, "controller"));
    snprintf(panel->controller, PANEL_TEXT, "%s", chip->id);
    panel->has_touch = json_choice(json_optional(root, "touch"), touch_chips, 2, 0);
    read_buses(json_optional(root, "buses"), chip, panel);
    read_wiring(root, chip, panel);
    read_look(root, panel);
    read_supplies(root, chip, panel);
    read_init(json_required(root, "init"), chip, panel);
    read_light(root, panel);
    read_cautions(root, panel);
    read_sequence(json_optional(root, "sequence"), chip, panel);
    read_timing(json_optional(root, "timing_ns"), chip, panel);
}

bool panel_parse(const char *path, const char *text, size_t length, panel_t *panel, panel_error_t *error)
{
    if (!length)
        return json_fail(error, "%s: the file is empty", path);
    json_document_t document;
    json_file_t file = {.file = path, .error = error, .failed = !json_parse(&document, text, length)};
    if (file.failed) {
        json_fail(error, "%s:%u: %s", path, document.line, document.mistake);
    } else {
        memset(panel, 0, sizeof *panel);
        read_panel((json_t){.file = &file, .item = document.root}, panel);
    }
    json_release(&document);
    return !file.failed;
}

bool panel_load(const char *path, panel_t *panel, panel_error_t *error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return json_fail(error, "%s: %s", path, strerror(errno));
    char *text = malloc(MAX_JSON_BYTES);
    size_t length = text ? fread(text, 1, MAX_JSON_BYTES, file) : 0;
    bool loaded = false;
    if (!text || ferror(file))
        json_fail(error, "%s: %s", path, strerror(errno));
    else if (length == MAX_JSON_BYTES)
        json_fail(error, "%s: larger than the limit of 1 MiB for a panel", path);
    else
        loaded = panel_parse(path, text, length, panel, error);
    free(text);
    fclose(file);
    return loaded;
}
