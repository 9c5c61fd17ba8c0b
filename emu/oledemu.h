/* oledemu: a cycle-accurate emulator of passive-matrix OLED modules. MIT licence.
 *
 *     oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_I2C});
 *     oledemu_i2c_write(oled, 0x3C, bytes, count);
 *     bool good = oledemu_matches(oled, "menu.pbm") && oledemu_count(oled, OLEDEMU_ERROR) == 0;
 *     oledemu_free(oled);
 *
 * Instances share nothing, so any number can run on any threads; one instance takes one call at a time.
 * A mistake of the firmware is a finding. A mistake of the caller is a negative status, and changes nothing.
 * Structs grow only at their end, and enums only by new values.
 * With OLEDEMU_NO_HOST defined, the library needs no heap and no files, and lacks the last section.
 */
#ifndef OLEDEMU_H
#define OLEDEMU_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define OLEDEMU_VERSION "1.1.0"

/* Time is a count of picoseconds since the instance was made, up to 30 days. */
#define OLEDEMU_NS UINT64_C(1000)
#define OLEDEMU_US UINT64_C(1000000)
#define OLEDEMU_MS UINT64_C(1000000000)
#define OLEDEMU_S UINT64_C(1000000000000)
#define OLEDEMU_TIME_LIMIT (OLEDEMU_S * 86400 * 30)

typedef struct oledemu oledemu_t;

typedef enum {
    OLEDEMU_OK = 0,
    OLEDEMU_NACK = 1,         /* nothing answered at that I2C address */
    OLEDEMU_DIFFERS = 2,      /* the picture is not the golden one */
    OLEDEMU_INVALID = -1,     /* a null pointer, or a value out of range */
    OLEDEMU_NO_PANEL = -2,    /* no built-in panel has that name */
    OLEDEMU_UNSUPPORTED = -3, /* the module lacks that bus, supply or touch panel */
    OLEDEMU_TOO_SMALL = -4,   /* the buffer is too small */
    OLEDEMU_BAD_TIME = -5,    /* before now, or past OLEDEMU_TIME_LIMIT */
    OLEDEMU_BUSY = -6,        /* called from a callback, which may only look */
    OLEDEMU_FILE = -7,        /* a file is missing, malformed or cannot be written */
} oledemu_status_t;

const char *oledemu_version(void);
const char *oledemu_status_text(oledemu_status_t status);

/* The names of the built-in panels, from index 0; NULL past the last. */
const char *oledemu_panel_name(size_t index);

/* ---- Making an instance ---- */

typedef enum {
    OLEDEMU_DIRECT, /* no particular bus: bytes go straight to the controller */
    OLEDEMU_I2C,
    OLEDEMU_SPI4,
    OLEDEMU_SPI3,
    OLEDEMU_8080,
    OLEDEMU_6800,
} oledemu_bus_t;

typedef enum { OLEDEMU_VDD = 1, OLEDEMU_VBAT = 2, OLEDEMU_VCC = 4 } oledemu_rail_t;

typedef enum { OLEDEMU_TYPICAL, OLEDEMU_SLOW, OLEDEMU_FAST } oledemu_oscillator_t;

/* Only `panel` is required. Zero is the default of every other member, in this release and in later ones. */
typedef struct {
    const char *panel; /* a built-in name; oledemu_new() also takes the path of a JSON file */
    oledemu_bus_t bus;
    uint32_t clock_hz;               /* paces the byte calls and is checked; with 0, bytes take no time */
    uint32_t rails;                  /* the rails that the host switches, ORed. They start off */
    uint32_t seed;                   /* of the noise in RAM at power-up */
    oledemu_oscillator_t oscillator; /* where this chip lies in its tolerance */
    uint8_t address;                 /* 0x3C or 0x3D; with 0, whichever is first sent a payload */
    uint8_t fill;                    /* RAM at power-up, if `filled` */
    bool filled;
    bool external_vcc;      /* VCC comes from outside, on a module that could use its pump */
    bool assume_init;       /* start lit, after the panel's recommended init */
    bool rotated;           /* the module is mounted the other way up */
    bool unknown_gaps;      /* the host spends unknown time between calls, so a missed wait is only a warning */
    uint64_t resolution_ps; /* pin edges are known to this much, which timing checks allow for */
    uint64_t overclock_hz;  /* a bus clock up to this is accepted, and the limits that depend on it are scaled */
} oledemu_config_t;

/* Memory enough for an instance, in every release. oledemu_size() gives what this one needs. */
#define OLEDEMU_MEMORY_BYTES ((size_t)384 * 1024)
size_t oledemu_size(void);

oledemu_t *oledemu_init_sized(void *memory, size_t size, const oledemu_config_t *config, size_t config_size,
                              oledemu_status_t *status);

/* Makes an instance inside the caller's memory, of any alignment. On failure gives NULL. `status` may be NULL. */
static inline oledemu_t *oledemu_init(void *memory, size_t size, const oledemu_config_t *config,
                                      oledemu_status_t *status)
{
    return oledemu_init_sized(memory, size, config, sizeof *config, status);
}

/* A snapshot takes oledemu_size() bytes and is good in the process that made it. Callbacks are not part of it. */
oledemu_status_t oledemu_snapshot(const oledemu_t *oled, void *snapshot, size_t size);
oledemu_status_t oledemu_restore(oledemu_t *oled, const void *snapshot, size_t size);

/* ---- Bytes ---- */

/* The level of D/C#. */
typedef enum { OLEDEMU_COMMAND, OLEDEMU_DATA } oledemu_dc_t;

/* On I2C, each call is one transfer to the display, under control byte 00 or 40. */
oledemu_status_t oledemu_write(oledemu_t *oled, oledemu_dc_t dc, const uint8_t *bytes, size_t count);
oledemu_status_t oledemu_write_byte(oledemu_t *oled, oledemu_dc_t dc, uint8_t byte);

/* Reads the status (OLEDEMU_COMMAND) or RAM (OLEDEMU_DATA) on a parallel bus. The dummy read is the caller's. */
oledemu_status_t oledemu_read(oledemu_t *oled, oledemu_dc_t dc, uint8_t *bytes, size_t count);

/* Whole I2C transfers, to a 7-bit address. The touch controller answers at 0x38, whatever bus the display is on. */
oledemu_status_t oledemu_i2c_write(oledemu_t *oled, uint8_t address, const uint8_t *bytes, size_t count);
oledemu_status_t oledemu_i2c_read(oledemu_t *oled, uint8_t address, uint8_t *bytes, size_t count);

/* The same in pieces. A start inside a transfer is a repeated START. */
oledemu_status_t oledemu_i2c_start(oledemu_t *oled, uint8_t address, bool read);
oledemu_status_t oledemu_i2c_send(oledemu_t *oled, const uint8_t *bytes, size_t count);
oledemu_status_t oledemu_i2c_receive(oledemu_t *oled, uint8_t *bytes, size_t count);
oledemu_status_t oledemu_i2c_stop(oledemu_t *oled);

oledemu_status_t oledemu_set_clock(oledemu_t *oled, uint32_t clock_hz);

/* The bus that the instance was made with, and the clock that paces its bytes now. */
oledemu_bus_t oledemu_bus(const oledemu_t *oled);
uint32_t oledemu_clock_hz(const oledemu_t *oled);

/* ---- Pins, rails, time and touch ---- */

/* Until it is driven, a pin rests where it does no harm: CS# low, RES# and the I2C lines high, strobes idle. */
enum {
    OLEDEMU_PIN_DATA = 0xFF, /* D0 to D7 of a parallel bus */
    OLEDEMU_PIN_SCL = 1 << 8,
    OLEDEMU_PIN_SDA = 1 << 9,
    OLEDEMU_PIN_SCK = 1 << 10,
    OLEDEMU_PIN_MOSI = 1 << 11,
    OLEDEMU_PIN_CS = 1 << 12,
    OLEDEMU_PIN_DC = 1 << 13,
    OLEDEMU_PIN_RES = 1 << 14,
    OLEDEMU_PIN_WR = 1 << 15,
    OLEDEMU_PIN_RD = 1 << 16,
    OLEDEMU_PIN_E = 1 << 17,
    OLEDEMU_PIN_RW = 1 << 18,
    OLEDEMU_PIN_TOUCH_RES = 1 << 19,
    OLEDEMU_PIN_TOUCH_INT = 1 << 20, /* output, active low */
    OLEDEMU_PIN_FR = 1 << 21,        /* output: rises as a frame ends */
};

/* Sets the pins in `mask` together, now. Edges with no wait between them are taken in order and are not timed. */
oledemu_status_t oledemu_set_pins(oledemu_t *oled, uint32_t mask, uint32_t levels);
oledemu_status_t oledemu_set_pin(oledemu_t *oled, uint32_t pin, bool high);

/* The level of every pin, with what the module drives: SDA, D0 to D7 during a read, INT and FR. */
uint32_t oledemu_pins(oledemu_t *oled);

/* A rail that was not in the config's `rails` was off until now if there has been no traffic, and else on. */
#define OLEDEMU_RAIL_OFF 0
#define OLEDEMU_RAIL_ON INT32_MAX /* the module's typical voltage */
oledemu_status_t oledemu_set_rail(oledemu_t *oled, oledemu_rail_t rail, int32_t millivolts);

oledemu_status_t oledemu_wait(oledemu_t *oled, uint64_t duration_ps);
oledemu_status_t oledemu_wait_until(oledemu_t *oled, uint64_t time_ps);
uint64_t oledemu_now(const oledemu_t *oled);

/* A finger on the glass, in the pixels of the picture. */
oledemu_status_t oledemu_touch(oledemu_t *oled, unsigned x, unsigned y);
oledemu_status_t oledemu_touch_up(oledemu_t *oled);

/* ---- The glass ---- */

unsigned oledemu_width(const oledemu_t *oled);
unsigned oledemu_height(const oledemu_t *oled);
unsigned oledemu_max_level(const oledemu_t *oled); /* 1 or 15 */

/* The picture if the present state were scanned once, row by row from the top left; `count` is the room there is.
 * Levels leave out contrast, the gray table and the delay after AF. Light, in cd/m2, has the first two. */
oledemu_status_t oledemu_pixels(oledemu_t *oled, uint8_t *levels, size_t count);
oledemu_status_t oledemu_light(oledemu_t *oled, float *cd_m2, size_t count);
int oledemu_pixel(oledemu_t *oled, unsigned x, unsigned y); /* a level, or a negative status */

/* Averages the light of the frames scanned between the two calls, as an eye would.
 * The library owns `cd_m2` in between. */
oledemu_status_t oledemu_exposure_begin(oledemu_t *oled, float *cd_m2, size_t count);
oledemu_status_t oledemu_exposure_end(oledemu_t *oled);

typedef struct {
    uint64_t number; /* of frames scanned before it */
    uint64_t start_ps;
    uint64_t end_ps;       /* equal to start_ps in the dark frame that says the scan has stopped */
    const uint8_t *levels; /* width x height, each row as it was when it was scanned */
    bool repeat;           /* it looks as the frame before did */
} oledemu_frame_t;

typedef enum { OLEDEMU_EVERY_FRAME, OLEDEMU_CHANGED_FRAMES } oledemu_frames_t;
typedef void (*oledemu_frame_fn)(void *context, const oledemu_frame_t *frame);

/* The callback runs as each frame ends. NULL removes it. */
oledemu_status_t oledemu_on_frame(oledemu_t *oled, oledemu_frames_t which, oledemu_frame_fn callback, void *context);

/* Inside a frame callback: the light of that frame. */
oledemu_status_t oledemu_frame_light(oledemu_t *oled, float *cd_m2, size_t count);

/* When the next frame starts, if no register changes; UINT64_MAX while the scan is stopped. */
uint64_t oledemu_next_frame(oledemu_t *oled);

double oledemu_frame_hz(const oledemu_t *oled); /* what the clock registers give */
double oledemu_update_hz(oledemu_t *oled);      /* complete pictures a second from the host; 0 until it has sent two */
double oledemu_power_mw(oledemu_t *oled);       /* an estimate; negative if the module gives no figures */

/* ---- The controller ---- */

/* Copies as much of the GDDRAM as fits, page by page or row by row, as the host would read it under the present
 * remap. Gives its whole size. */
size_t oledemu_ram(oledemu_t *oled, uint8_t *bytes, size_t count);

/* The names of this chip's registers, from index 0; NULL past the last. They are the keys of the JSON report. */
const char *oledemu_register_name(const oledemu_t *oled, size_t index);
int oledemu_register(oledemu_t *oled, const char *name); /* its value, or a negative status */

/* ---- Findings ---- */

typedef enum { OLEDEMU_NOTE, OLEDEMU_WARNING, OLEDEMU_ERROR } oledemu_severity_t;

typedef struct oledemu_finding_record {
    const char *rule; /* such as "timing.clock-high" */
    const char *message;
    const char *fix;
    const char *source;
    oledemu_severity_t severity;
    uint32_t line;       /* of the trace or the source code, if it came from one */
    uint64_t time_ps;    /* of the first time */
    uint64_t byte_index; /* how many bytes the controller had been sent by then */
    uint64_t count;
    int64_t measured_ps; /* the worst, and its limit; both negative unless the finding is about an interval */
    int64_t limit_ps;
    bool assumed; /* what the chip does then is not documented, so the picture rests on an assumption */
    bool allowed; /* by oledemu_allow() */
    /* The earlier finding in the list that this one follows from, or NULL. */
    const struct oledemu_finding_record *cause;
} oledemu_finding_t;

/* A finding is an event that has happened, or a diagnosis of the present state, which goes when its cause does.
 * Those that explain the picture come first, and a cause is followed by its consequences. It gives NULL past the last.
 * A pointer is good until the state next changes. */
const oledemu_finding_t *oledemu_finding(oledemu_t *oled, size_t index);

/* The number of findings of at least that severity that are not allowed. A null instance counts as one, so that a
 * test of it fails. */
size_t oledemu_count(oledemu_t *oled, oledemu_severity_t severity);
bool oledemu_found(oledemu_t *oled, const char *rule);

/* Accepts the findings of some rules, such as "ram.unwritten,timing.*". They are still listed, but they do not count.
 * If one of the names is unknown, it gives OLEDEMU_INVALID and changes nothing. */
oledemu_status_t oledemu_allow(oledemu_t *oled, const char *rules);

/* The callback runs once for each finding: as it happens, or for a diagnosis when findings are next asked for. */
typedef void (*oledemu_finding_fn)(void *context, const oledemu_finding_t *finding);
oledemu_status_t oledemu_on_finding(oledemu_t *oled, oledemu_finding_fn callback, void *context);

/* The rules that the input so far could not show, from index 0, each with the reason; NULL past the last. */
const char *oledemu_unchecked(oledemu_t *oled, size_t index, const char **why);

/* ---- Conveniences that need a heap and files ---- */
#ifndef OLEDEMU_NO_HOST

oledemu_t *oledemu_new_sized(const oledemu_config_t *config, size_t config_size, oledemu_status_t *status);

/* NULL on failure; oledemu_new_sized() says why. */
static inline oledemu_t *oledemu_new(const oledemu_config_t *config)
{
    return oledemu_new_sized(config, sizeof *config, NULL);
}

/* Says why oledemu_new() refuses a panel. Gives OLEDEMU_OK, OLEDEMU_NO_PANEL or OLEDEMU_FILE, and fills `message`
 * with the file, the place in it and the cause. `size` may be 0. */
oledemu_status_t oledemu_check_panel(const char *panel, char *message, size_t size);

/* Ends any recording, and frees an instance that came from oledemu_new(). */
void oledemu_free(oledemu_t *oled);

/* Writes every call to a .oled trace, which replays to the same picture and findings.
 * Start before any traffic. A null path ends the recording and says whether all of it was written. */
oledemu_status_t oledemu_record(oledemu_t *oled, const char *path);

/* Compares the pixels with a golden PBM or PGM, in which a lit pixel is white. If they differ, it says how on
 * standard error, and draws the difference beside the golden: menu.diff.ppm for menu.pbm. A missing golden fails.
 * With OLEDEMU_UPDATE_GOLDENS=1 in the environment, a golden that does not match is written anew, and passes. */
bool oledemu_matches(oledemu_t *oled, const char *path);

typedef struct {
    unsigned x, y, width, height;
} oledemu_region_t;

typedef struct {
    const char *path;
    const oledemu_region_t *ignored;
    size_t ignored_count;
    bool update;           /* as if OLEDEMU_UPDATE_GOLDENS were set */
    const char *diff_path; /* a .ppm or .pgm for expected, actual and difference side by side; may be NULL */
} oledemu_golden_t;

typedef struct {
    size_t count;            /* of pixels that differ */
    oledemu_region_t bounds; /* of those */
    bool updated;
    char message[1024]; /* the outcome in words, whatever it is */
} oledemu_difference_t;

oledemu_status_t oledemu_compare_sized(oledemu_t *oled, const oledemu_golden_t *golden, size_t golden_size,
                                       oledemu_difference_t *difference, size_t difference_size);

/* The same comparison, which prints nothing. Gives OLEDEMU_OK, OLEDEMU_DIFFERS or a negative status.
 * `difference` may be NULL. */
static inline oledemu_status_t oledemu_compare(oledemu_t *oled, const oledemu_golden_t *golden,
                                               oledemu_difference_t *difference)
{
    return oledemu_compare_sized(oled, golden, sizeof *golden, difference, sizeof *difference);
}

#endif

#ifdef __cplusplus
}
#endif
#endif
