#include "frontend/output/listing.h"

#include <inttypes.h>
#include <stdio.h>

/* Data that follows a longer pause than this is another update, even with no command in between. */
#define PAUSE_PS (5 * PS_MS)
enum { SHOWN_BYTES = 6 };

#define PUT(field, ...) snprintf(field, sizeof(field), __VA_ARGS__)

void listing_init(listing_t *listing, oledemu_t *oled, entry_fn emit, void *context)
{
    *listing = (listing_t){.oled = oled, .emit = emit, .context = context};
}

static void describe_bytes(listing_t *listing)
{
    entry_t *entry = &listing->open;
    const char *plural = listing->count == 1 ? "" : "s";
    if (entry->kind == ENTRY_WRITE) {
        PUT(entry->name, "write RAM");
        PUT(entry->detail, "%" PRIu64 " byte%s from %s %u, column %u", listing->count, plural,
            register_name(inspect_chip(listing->oled), REG_PAGE), listing->page, listing->column);
    } else if (entry->kind == ENTRY_READ) {
        PUT(entry->name, "read %s", listing->dc ? "RAM" : "status");
        PUT(entry->detail, "%" PRIu64 " byte%s", listing->count, plural);
    } else {
        PUT(entry->name, "ignored");
        PUT(entry->detail, "%" PRIu64 " %s byte%s", listing->count, listing->dc ? "data" : "command", plural);
    }
}

static void describe_transfer(listing_t *listing)
{
    entry_t *entry = &listing->open;
    bool is_touch = listing->address == FT6336U_ADDRESS && inspect_panel(listing->oled)->has_touch;
    if (listing->fold == FOLD_PROBES && listing->probes > 1) {
        PUT(entry->name, "I2C probes");
        PUT(entry->detail, "%" PRIu64 " calls with no bytes, from %02X to %02X", listing->probes,
            listing->first_address, listing->address);
    } else if (listing->fold == FOLD_PROBES) {
        PUT(entry->name, "I2C probe");
        PUT(entry->detail, "address %02X", listing->address);
    } else {
        PUT(entry->name, "%s %s", is_touch ? "touch" : "I2C", listing->dc ? "read" : "write");
        PUT(entry->detail, "%" PRIu64 " byte%s %s %02X", listing->count, listing->count == 1 ? "" : "s",
            listing->dc ? "from" : "to", listing->address);
    }
}

void listing_flush(listing_t *listing)
{
    if (!listing->fold)
        return;
    entry_t *entry = &listing->open;
    size_t shown = listing->count < SHOWN_BYTES ? (size_t)listing->count : SHOWN_BYTES;
    if (listing->fold == FOLD_TRANSFER && listing->dc)
        PUT(entry->bytes, "%s", "");
    else if (listing->is_uniform && listing->count > 3)
        PUT(entry->bytes, "%02X*%" PRIu64, listing->first[0], listing->count);
    else
        PUT(entry->bytes, "%.20s%s", hex_words(listing->first, shown).text, listing->count > shown ? " ..." : "");
    if (listing->fold == FOLD_BYTES)
        describe_bytes(listing);
    else
        describe_transfer(listing);
    listing->fold = FOLD_NONE;
    listing->emit(listing->context, entry);
}

static void open_entry(listing_t *listing, entry_kind_t kind, moment_t at, bool dc)
{
    listing_flush(listing);
    listing->open = (entry_t){.kind = kind, .at = at, .last_byte = at.byte_index};
    listing->count = 0;
    listing->dc = dc;
    listing->is_uniform = true;
}

static void add_byte(listing_t *listing, uint8_t byte)
{
    if (listing->count < SHOWN_BYTES)
        listing->first[listing->count] = byte;
    listing->is_uniform &= byte == listing->first[0];
    listing->count++;
}

static void list_command(listing_t *listing, const seen_t *seen)
{
    open_entry(listing, seen->command ? ENTRY_COMMAND : ENTRY_UNDEFINED, seen->at, false);
    entry_t *entry = &listing->open;
    entry->last_byte = inspect_moment(listing->oled).byte_index;
    PUT(entry->bytes, "%.47s", hex_words(seen->bytes, seen->count).text);
    PUT(entry->name, "%s", seen->command ? seen->command->name : "undefined");
    if (seen->command)
        command_words(entry->detail, sizeof entry->detail, inspect_chip(listing->oled), inspect_settings(listing->oled),
                      seen->command);
    listing->emit(listing->context, entry);
}

void listing_seen(void *context, const seen_t *seen)
{
    listing_t *listing = context;
    if (seen->kind == SEEN_COMMAND) {
        list_command(listing, seen);
        return;
    }
    entry_kind_t kind = seen->kind == SEEN_STORE ? ENTRY_WRITE : seen->kind == SEEN_READ ? ENTRY_READ : ENTRY_IGNORED;
    if (listing->fold != FOLD_BYTES || listing->open.kind != kind || listing->dc != seen->dc ||
        seen->at.time_ps - listing->last_ps > PAUSE_PS) {
        open_entry(listing, kind, seen->at, seen->dc);
        listing->fold = FOLD_BYTES;
        listing->page = seen->page;
        listing->column = seen->column;
    }
    add_byte(listing, seen->bytes[0]);
    listing->open.last_byte = seen->at.byte_index;
    listing->last_ps = seen->at.time_ps;
}

static void list_other(listing_t *listing, const char *name, const char *detail)
{
    open_entry(listing, ENTRY_OTHER, inspect_moment(listing->oled), false);
    PUT(listing->open.name, "%s", name);
    PUT(listing->open.detail, "%s", detail);
    listing->emit(listing->context, &listing->open);
}

static void list_rail(listing_t *listing, const event_t *event)
{
    rail_t rail = rail_of(event->value);
    words_t level = event->millivolts == OLEDEMU_RAIL_ON ? words_of("on")
                    : event->millivolts                  ? voltage_words(event->millivolts)
                                                         : words_of("off");
    list_other(listing, rail_name(inspect_chip(listing->oled), rail), level.text);
}

/* What is for the display is listed as the commands that it carries. */
static void follow_i2c(listing_t *listing, const event_t *event)
{
    if (event->kind == EVENT_I2C_START) {
        listing->is_elsewhere = !inspect_is_display_address(listing->oled, event->value);
        listing->start = inspect_moment(listing->oled);
        listing->called = event->value;
        listing->is_read = event->read;
        listing->is_empty = true;
    } else if (event->kind == EVENT_I2C_STOP && listing->is_empty) {
        if (listing->fold != FOLD_PROBES) {
            open_entry(listing, ENTRY_OTHER, listing->start, false);
            listing->first_address = listing->called;
            listing->probes = 0;
        }
        listing->fold = FOLD_PROBES;
        listing->address = listing->called;
        listing->probes++;
        listing->is_empty = false;
    } else if (event->count) {
        if (listing->is_empty && listing->is_elsewhere) {
            open_entry(listing, ENTRY_OTHER, listing->start, listing->is_read);
            listing->fold = FOLD_TRANSFER;
            listing->address = listing->called;
        }
        listing->is_empty = false;
        for (size_t i = 0; i < event->count && listing->is_elsewhere && listing->fold == FOLD_TRANSFER; i++)
            add_byte(listing, event->bytes ? event->bytes[i] : 0);
    }
}

void listing_traffic(void *context, const event_t *event)
{
    listing_t *listing = context;
    if (event->kind == EVENT_RESET || event->kind == EVENT_TOUCH_RESET)
        list_other(listing, event->kind == EVENT_RESET ? "RES#" : "touch RSTN", event->value ? "high" : "low");
    else if (event->kind == EVENT_RAIL)
        list_rail(listing, event);
    else if (event->kind == EVENT_TOUCH)
        list_other(listing, "touch", words_of("at %u, %u", event->x, event->y).text);
    else if (event->kind == EVENT_TOUCH_UP)
        list_other(listing, "touch", "up");
    else if (event->kind >= EVENT_I2C_START && event->kind <= EVENT_I2C_STOP)
        follow_i2c(listing, event);
}
