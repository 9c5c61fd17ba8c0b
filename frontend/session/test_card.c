#include "frontend/session/test_card.h"

#include <string.h>

enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7, GLYPH_PITCH = 6 };

/* Each row of a glyph is five bits, with the left pixel on top. */
static const char glyph_letters[] = "0123456789xOLEDTP";
static const uint8_t glyph_rows[][GLYPH_HEIGHT] = {
    {14, 17, 17, 21, 17, 17, 14}, {4, 12, 20, 4, 4, 4, 31},     {14, 17, 1, 6, 8, 16, 31},
    {30, 1, 1, 14, 1, 1, 30},     {18, 18, 18, 31, 2, 2, 2},    {31, 16, 16, 30, 1, 1, 30},
    {14, 16, 16, 30, 17, 17, 14}, {31, 1, 2, 2, 4, 4, 4},       {14, 17, 17, 14, 17, 17, 14},
    {14, 17, 17, 15, 1, 1, 14},   {0, 0, 17, 10, 4, 10, 17},    {14, 17, 17, 17, 17, 17, 14},
    {16, 16, 16, 16, 16, 16, 31}, {31, 16, 16, 30, 16, 16, 31}, {30, 17, 17, 17, 17, 17, 30},
    {31, 4, 4, 4, 4, 4, 4},       {30, 17, 17, 30, 16, 16, 16},
};

typedef struct {
    int width, height;
    uint8_t top, *levels;
} card_t;

static void fill(const card_t *card, int left, int top, int width, int height, uint8_t level)
{
    for (int y = top < 0 ? 0 : top; y < top + height && y < card->height; y++)
        for (int x = left < 0 ? 0 : left; x < left + width && x < card->width; x++)
            card->levels[y * card->width + x] = level;
}

static void letter(const card_t *card, const char *text, int top, int size)
{
    int left = (card->width - ((int)strlen(text) * GLYPH_PITCH - 1) * size) / 2;
    for (; *text; text++, left += GLYPH_PITCH * size) {
        const uint8_t *rows = glyph_rows[strchr(glyph_letters, *text) - glyph_letters];
        for (int i = 0; i < GLYPH_WIDTH * GLYPH_HEIGHT; i++)
            if (rows[i / GLYPH_WIDTH] >> (GLYPH_WIDTH - 1 - i % GLYPH_WIDTH) & 1)
                fill(card, left + i % GLYPH_WIDTH * size, top + i / GLYPH_WIDTH * size, size, size, card->top);
    }
}

/* A solid wedge at the top left, a hollow square at the top right, a dot and a diagonal below. */
static void mark_corners(const card_t *card)
{
    int size = card->height >= 32 && card->width >= 64 ? 10 : 5, right = card->width - 2, bottom = card->height - 2;
    for (int i = 0; i < size; i++) {
        fill(card, 2, 2 + i, size - i, 1, card->top);
        fill(card, right - 1 - i, bottom - 1 - i, 1, 1, card->top);
    }
    fill(card, right - size, 2, size, size, card->top);
    fill(card, right - size + 1, 3, size - 2, size - 2, 0);
    fill(card, 2, bottom - size / 2, size / 2, size / 2, card->top);
}

void test_card_paint(unsigned width, unsigned height, unsigned max_level, uint8_t *levels)
{
    card_t card = {(int)width, (int)height, (uint8_t)max_level, levels};
    fill(&card, 0, 0, card.width, card.height, card.top);
    fill(&card, 1, 1, card.width - 2, card.height - 2, 0);
    mark_corners(&card);

    bool is_gray = max_level > 1, has_heading = height >= 48 && !(is_gray && height < 96), has_size = height >= 32;
    int size = width >= 96 && height >= 32 ? 2 : 1, ramp = is_gray ? card.height / 5 : 0;
    int top = (card.height - GLYPH_HEIGHT * size - (has_size ? GLYPH_HEIGHT + 3 : 0) - (ramp ? ramp + 4 : 0)) / 2;
    top += has_heading ? 4 : 0;
    if (has_heading)
        letter(&card, "TOP", 4, 1);
    letter(&card, "OLED", top, size);
    top += GLYPH_HEIGHT * size + 3;
    if (has_size)
        letter(&card, words_of("%ux%u", width, height).text, top, 1);
    int step = (card.width - 16) / GRAY_LEVELS, left = (card.width - step * GRAY_LEVELS) / 2;
    /* The dashes count the steps, of which the default table leaves two black. */
    for (int level = 0; level < GRAY_LEVELS && is_gray; level++) {
        fill(&card, left + level * step, top + GLYPH_HEIGHT + 4, step, ramp - 2, (uint8_t)level);
        fill(&card, left + level * step + 1, top + GLYPH_HEIGHT + 3 + ramp, step - 2, 1, card.top);
    }
}

typedef struct {
    const controller_t *chip;
    const encoded_t *image;
    event_fn emit;
    void *context;
} driver_t;

static void send(const driver_t *driver, bool data, const uint8_t *bytes, size_t count)
{
    driver->emit(driver->context, &(event_t){.kind = EVENT_WRITE, .value = data, .bytes = bytes, .count = count});
}

static void send_opcode(const driver_t *driver, unsigned opcode)
{
    send(driver, false, &(uint8_t){(uint8_t)opcode}, 1);
}

static void send_window(const driver_t *driver, register_id_t start, unsigned first, unsigned last)
{
    send_opcode(driver, command_for(driver->chip, start)->opcode);
    send(driver, driver->chip->params_are_data, (const uint8_t[]){(uint8_t)first, (uint8_t)last}, 2);
}

static void send_pointer(const driver_t *driver, unsigned page, unsigned column)
{
    send_opcode(driver, 0xB0 | page);
    send_opcode(driver, column & 0x0F);
    send_opcode(driver, 0x10 | column >> 4);
}

static void send_page(const driver_t *driver, unsigned page)
{
    const encoded_t *image = driver->image;
    unsigned size = driver->chip->layout->column_bytes;
    send(driver, true, image->bytes + page * page_bytes(driver->chip) + image->window.first_column * size,
         (image->window.last_column + 1 - image->window.first_column) * size);
}

static void send_column(const driver_t *driver, unsigned column)
{
    const encoded_t *image = driver->image;
    uint8_t bytes[2 * MAX_PAGES];
    unsigned size = driver->chip->layout->column_bytes, count = 0;
    for (unsigned page = image->window.first_page; page <= image->window.last_page; page++, count += size)
        memcpy(bytes + count, image->bytes + page * page_bytes(driver->chip) + column * size, size);
    send(driver, true, bytes, count);
}

static void send_picture(const driver_t *driver, unsigned mode)
{
    const encoded_t *image = driver->image;
    if (mode < ADDRESS_PAGE) {
        send_window(driver, REG_COLUMN_START, image->window.first_column, image->window.last_column);
        send_window(driver, REG_PAGE_START, image->window.first_page, image->window.last_page);
    }
    if (driver->chip->ram_needs_command)
        send_opcode(driver, command_doing(driver->chip, ACTION_WRITE_RAM)->opcode);
    bool by_pages = mode == ADDRESS_HORIZONTAL || mode == ADDRESS_PAGE;
    for (unsigned page = image->window.first_page; by_pages && page <= image->window.last_page; page++) {
        if (mode == ADDRESS_PAGE)
            send_pointer(driver, page, image->window.first_column);
        send_page(driver, page);
    }
    for (unsigned column = image->window.first_column; !by_pages && column <= image->window.last_column; column++) {
        if (mode == ADDRESS_COLUMN)
            send_pointer(driver, image->window.first_page, column);
        send_column(driver, column);
    }
}

void picture_send(oledemu_t *oled, const uint8_t *levels, event_fn emit, void *context)
{
    encoded_t image;
    inspect_encode(oled, levels, &image);
    driver_t driver = {inspect_chip(oled), &image, emit, context};
    settings_t settings = *inspect_settings(oled);
    if (settings.reg[REG_SCROLLING])
        send_opcode(&driver, command_doing(driver.chip, ACTION_SCROLL_STOP)->opcode);
    send_picture(&driver, settings.reg[REG_ADDRESSING]);
    if (settings.reg[REG_SCROLLING])
        send_opcode(&driver, command_doing(driver.chip, ACTION_SCROLL_START)->opcode);
}

void test_card_send(oledemu_t *oled, event_fn emit, void *context)
{
    uint8_t levels[MAX_PIXELS];
    test_card_paint(oledemu_width(oled), oledemu_height(oled), oledemu_max_level(oled), levels);
    picture_send(oled, levels, emit, context);
}
