/* What the readers of byte-level exports share. A reader only tells what each row says. It goes through the file twice:
 * a survey, which learns what holds for the whole file, and the replay. */
#ifndef OLEDEMU_INPUT_EXPORT_H
#define OLEDEMU_INPUT_EXPORT_H

#include "frontend/input/csv.h"
#include "frontend/input/number.h"

enum { EXPORT_NAME_BYTES = 64, EXPORT_NO_VALUE = -1 };

typedef enum { ADDRESSES_7_BIT, ADDRESSES_LIKELY_7_BIT, ADDRESSES_LIKELY_8_BIT } address_form_t;

typedef struct export export_t;

struct export
{
    /* From the reader. */
    source_t *source;
    const char *format;
    void (*scan)(export_t * export); /* starts with the text rewound */
    void *context;
    address_form_t address_form;
    bool has_software_times; /* they count from any moment, and may step back */
    const char *loss;        /* what the file lacks, for a warning */

    /* Of the row at hand; the reader may set `line` and `analyzer`. */
    uint32_t line;
    char analyzer[EXPORT_NAME_BYTES];
    ps_t time_ps;

    bool is_survey, has_time_zero, is_decimal;
    size_t hex_digits; /* of the last number in hex, or 0 */
    instant_t time_zero;
    struct {
        char i2c_analyzer[EXPORT_NAME_BYTES], spi_analyzer[EXPORT_NAME_BYTES];
        bool has_i2c, has_display, has_stops, has_odd_write, has_wide_address, has_plain_display;
        bool has_words, has_ninth_bit, has_no_dc, has_dc_low, has_dc_high;
        uint32_t too_wide_line;
    } survey;

    oledemu_bus_t bus;
    unsigned address_shift;
    ps_t last_ps;
    bool is_open, is_reading, is_restart;                 /* of the I2C transfer */
    bool is_selected, last_dc;                            /* of SPI */
    bool has_dropped, has_others, has_errors, is_cut_off; /* each is warned of once */
};

void export_replay(export_t *export);

/* Finds a header's columns by name, with -1 for one that it lacks. Gives whether it has all. */
bool export_columns(const csv_t *csv, const char *const *names, size_t count, int *columns);

/* Like all of reader.h, each of the rest gives "go on". */

/* Fails at the present line; but the last line of a file that was cut off ends the replay with a warning. */
bool export_bad_row(export_t *export, const char *format, ...) PRINTF_LIKE(2);

/* Starts a row on the line last read. `time` counts units of 10^exponent seconds, and may be NULL. */
bool export_row(export_t *export, const char *time, int exponent);

/* One of Saleae's numbers, in hex or decimal. An empty field is EXPORT_NO_VALUE. */
bool export_number(export_t *export, const char *text, int most, int *value);

/* Whether the present analyzer's rows are replayed. */
bool export_is_chosen(export_t *export, bool is_i2c);

bool export_start(export_t *export); /* optional: without it, an address ends the transfer before */
bool export_address(export_t *export, int address, bool read);
bool export_byte(export_t *export, int byte);
bool export_lost(export_t *export, size_t count);
bool export_nack(export_t *export);
bool export_stop(export_t *export);

/* `miso` may be EXPORT_NO_VALUE. */
bool export_word(export_t *export, int mosi, int miso);

#endif
