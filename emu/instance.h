/* The whole state of an instance, which is one block. Only the files in this folder and in host/ see it. They join the
 * parts, and the parts do not know of them. */
#ifndef OLEDEMU_INSTANCE_H
#define OLEDEMU_INSTANCE_H

#include "emu/cause/cause.h"
#include "emu/inspect.h"

/* The ways in for a data byte: oledemu_write(), oledemu_i2c_send(), and decoded pins. */
typedef enum {
    ENTRY_POINT_NONE,
    ENTRY_POINT_WRITE,
    ENTRY_POINT_I2C,
    ENTRY_POINT_WIRE,
    ENTRY_POINT_COUNT
} entry_point_t;

/* Single data bytes wait here, for as long as nothing could tell that they are not in the RAM yet. */
typedef struct {
    uint32_t count;
    uint32_t room[ENTRY_POINT_COUNT]; /* 0 for all but the entry point that it is open to */
    ps_t deadline_ps;
    uint8_t bytes[1024];
} write_buffer_t;

typedef enum {
    I2C_IDLE,
    I2C_ELSEWHERE,
    I2C_CONTROL,
    I2C_ONE_BYTE,
    I2C_PAYLOAD,
    I2C_DISPLAY_READ,
    I2C_TOUCH
} i2c_phase_t;

typedef struct {
    i2c_phase_t phase;
    bool reading, data;
    uint8_t address; /* the display's, or 0 until it is decided */
    uint8_t target;
    uint8_t control;
    bool control_was_last; /* nothing followed it, as when a driver is about to read */
    uint64_t count;        /* of bytes in this transfer */

    /* What a capture shows of the real display. */
    bool awaits_answer, is_refused;
    bool has_acknowledged, has_taken_refused_bytes;
} i2c_t;

/* The front end that inspect_follow_scan() tells of the frames. */
typedef struct {
    scanned_fn take;
    void *context;
    bool polls; /* it follows only while the picture is modulated */
    bool is_following;
    ps_t next_poll_ps;
} follower_t;

/* What belongs to the caller, and so is no part of a snapshot. */
typedef struct {
    bool in_callback, in_frame;
    void *allocation; /* if it came from oledemu_new() */
    oledemu_frame_fn on_frame;
    void *frame_context;
    oledemu_frames_t which_frames;
    oledemu_finding_fn on_finding;
    void *finding_context;
    float *exposure;
    ps_t exposure_ps;
    follower_t follower;
    observer_t observer;
    event_fn tap;
    void *tap_context;
    void (*on_look)(void *tap_context); /* before the state is looked at */
    void *recording;
} hooks_t;

/* The findings as they are handed out: in order, with their texts. */
typedef struct {
    oledemu_finding_t finding;
    rule_id_t rule;
    const edit_t *edit; /* or NULL */
    const char *option; /* or NULL */
    bool explains_dark;
} listed_finding_t;

enum { LISTED_SLOTS = FINDING_SLOTS + MAX_CAUSES };

typedef struct {
    bool is_fresh;
    unsigned count;
    listed_finding_t items[LISTED_SLOTS];
} finding_list_t;

struct oledemu {
    uint64_t magic;
    write_buffer_t buffer;
    module_t module;
    bool has_events;
    bool clock_is_doubtful; /* the declared clock may break a limit */
    bool was_watched;
    moment_t command_at; /* of the last opcode */
    oledemu_config_t config;
    glass_t glass;
    glass_map_t map;
    i2c_t i2c;
    wire_t wire;
    ft6336u_t touch;
    frames_t frames;
    unsigned announced; /* how many of the events the callback has been offered */
    bool diagnosis_announced[RULE_COUNT];
    bool is_allowed[RULE_COUNT];
    bool skips_causes;
    finding_text_t texts[TEXT_SLOTS];
    traffic_log_t log;

    /* A snapshot ends here. */
    hooks_t hooks;
    finding_list_t list;
    causes_t causes;
    finding_text_t cause_texts[MAX_CAUSES];
};

static inline ps_t instance_now(const oledemu_t *oled)
{
    return oled->module.time.now.time_ps;
}

static inline moment_t instance_moment(const oledemu_t *oled)
{
    moment_t now = oled->module.time.now;
    now.byte_index += oled->buffer.count;
    return now;
}

/* ---- instance.c ---- */

/* Brings everything that was put off up to now, before the state is looked at. */
void instance_settle(oledemu_t *oled);
void instance_seen(oledemu_t *oled, const seen_t *seen);

/* ---- bus.c: events at the level of bytes ---- */

oledemu_status_t bus_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, entry_point_t entry_point);

/* Takes the bytes of an event as commands or as data. */
void bus_write(oledemu_t *oled, bool dc, const event_t *event, ps_t byte_ps, entry_point_t entry_point);
uint8_t bus_read(oledemu_t *oled, bool dc);
void bus_set_clock(oledemu_t *oled, uint32_t clock_hz);

/* ---- pixels.c: data bytes, and the write buffer ---- */

/* The first byte has ended by now. Gives how many were taken. */
size_t pixels_write(oledemu_t *oled, const uint8_t *bytes, size_t count, ps_t byte_ps, entry_point_t entry_point);
void pixels_skip(oledemu_t *oled, size_t count); /* the input lacks them */
void pixels_end_writing(oledemu_t *oled);

/* The fast path of a data byte. The caller moves the time on. */
static inline bool pixels_buffer(oledemu_t *oled, entry_point_t entry_point, uint8_t byte)
{
    write_buffer_t *buffer = &oled->buffer;
    uint32_t count = buffer->count;
    if (count >= buffer->room[entry_point])
        return false;
    buffer->bytes[count] = byte;
    buffer->count = count + 1;
    return true;
}

/* Empties and closes the write buffer. Whatever looks at the chip or tells the checker calls this first. */
static inline void pixels_flush(oledemu_t *oled)
{
    if (oled->module.is_writing)
        pixels_end_writing(oled);
}

/* ---- i2c.c, touch.c and pins.c ---- */

oledemu_status_t i2c_deliver(oledemu_t *oled, const event_t *event, uint8_t *reply, ps_t byte_ps,
                             entry_point_t entry_point);
device_t i2c_device(const oledemu_t *oled);
uint8_t i2c_display_address(const oledemu_t *oled); /* 0 until it is decided */
void touch_deliver(oledemu_t *oled, const event_t *event);
bool touch_answers(oledemu_t *oled); /* to the transfer that has just begun */
void pins_feed(oledemu_t *oled, const event_t *event);
void pins_flush(oledemu_t *oled, ps_t time_ps);

/* ---- picture.c and watch.c ---- */

oledemu_status_t check_picture_room(const oledemu_t *oled, const void *buffer, size_t count);

/* Makes the chip tell of its rows if, and only if, the caller is watching frames. */
void watch_update(oledemu_t *oled);

/* Until this time, which is `latest_ps` at the most, the scan cannot see the straight run of bytes at the pointer. */
ps_t watch_quiet_until(const oledemu_t *oled, ps_t latest_ps);

void watch_poll_modulation(oledemu_t *oled, ps_t wait_ps);

/* Starts or stops following the scan, before an event that waits for that long. */
static inline void watch_before_event(oledemu_t *oled, ps_t wait_ps)
{
    if (oled->hooks.follower.polls && instance_now(oled) + wait_ps >= oled->hooks.follower.next_poll_ps)
        watch_poll_modulation(oled, wait_ps);
}

/* ---- finding_order.c ---- */

listed_finding_t finding_as_listed(oledemu_t *oled, unsigned index);
void finding_order_fill(oledemu_t *oled, bool may_search);

/* ---- finding_list.c ---- */

void finding_list_announce(oledemu_t *oled);

/* Gives the callback the events that it has not had. */
static inline void announce_findings(oledemu_t *oled)
{
    if (oled->announced != oled->module.checker.findings.count)
        finding_list_announce(oled);
}

/* Time has passed, so the findings that needed time count. */
void finding_list_release(oledemu_t *oled);

/* Drops the diagnosis, because something is about to happen. */
static inline void finding_list_outdate(oledemu_t *oled)
{
    if (oled->list.is_fresh)
        findings_drop_diagnosis(&oled->module.checker.findings);
    oled->list.is_fresh = false;
}

#endif
