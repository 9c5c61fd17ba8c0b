/* PBM and PGM, plain (P1, P2) and binary (P4, P5), and PPM (P6) for drawings. In a PBM, 1 is black. */
#include "emu/host/golden.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NETPBM_MAX_NUMBER = 65535, MAX_PART_FILES = 1000 };

typedef struct {
    FILE *file;
    bool is_bitmap, is_plain;
    unsigned max_value;
    int bits; /* the byte that a binary PBM is in the middle of */
} netpbm_t;

/* A comment counts as the end of its line. */
static int netpbm_character(FILE *file)
{
    int character = getc(file);
    if (character == '#')
        while (character != '\n' && character != '\r' && character != EOF)
            character = getc(file);
    return character;
}

static int netpbm_after_space(FILE *file)
{
    int character = netpbm_character(file);
    while (isspace(character))
        character = netpbm_character(file);
    return character;
}

/* Takes the one white space after it too. Negative if there is no number. */
static long netpbm_number(FILE *file)
{
    int character = netpbm_after_space(file);
    long number = isdigit(character) ? 0 : -1;
    for (; isdigit(character) && number <= NETPBM_MAX_NUMBER; character = netpbm_character(file))
        number = 10 * number + (character - '0');
    return number <= NETPBM_MAX_NUMBER && (isspace(character) || character == EOF) ? number : -1;
}

/* 0 is black. Negative if there is no sample. */
static long netpbm_sample(netpbm_t *netpbm, unsigned x)
{
    if (netpbm->is_bitmap && netpbm->is_plain) {
        int digit = netpbm_after_space(netpbm->file);
        return digit == '0' || digit == '1' ? digit == '0' : -1;
    }
    if (netpbm->is_plain)
        return netpbm_number(netpbm->file);
    if (netpbm->is_bitmap) {
        netpbm->bits = x % 8 ? netpbm->bits : getc(netpbm->file);
        return netpbm->bits == EOF ? -1 : !(netpbm->bits & 0x80 >> x % 8);
    }
    long high = netpbm->max_value > UINT8_MAX ? getc(netpbm->file) : 0, low = getc(netpbm->file);
    return high == EOF || low == EOF ? -1 : high << 8 | low;
}

static const char *parse_netpbm(FILE *file, const picture_t *actual, picture_t *expected)
{
    int letter = getc(file), kind = getc(file);
    if (letter == 0x89 && kind == 'P')
        return "it is a PNG, which only the command line reads. The library takes PBM and PGM";
    if (letter != 'P' || (kind != '1' && kind != '2' && kind != '4' && kind != '5'))
        return ferror(file) ? strerror(errno) : "it is not a PBM or a PGM";
    netpbm_t netpbm = {.file = file, .is_bitmap = kind == '1' || kind == '4', .is_plain = kind < '4'};
    long width = netpbm_number(file), height = netpbm_number(file);
    long max_value = netpbm.is_bitmap ? 1 : netpbm_number(file);
    if (width <= 0 || height <= 0 || max_value <= 0)
        return "its width, height or maxval is not a number from 1 to 65535";
    netpbm.max_value = (unsigned)max_value;
    expected->width = (unsigned)width;
    expected->height = (unsigned)height;
    bool fits = expected->width == actual->width && expected->height == actual->height;
    for (uint32_t i = 0; i < (uint32_t)expected->width * expected->height; i++) {
        long sample = netpbm_sample(&netpbm, i % expected->width);
        if (sample < 0 || sample > max_value)
            return sample < 0 && feof(file) ? "it ends before its last pixel" : "a pixel is not from 0 to its maxval";
        if (fits)
            expected->levels[i] = scale_level((unsigned)sample, netpbm.max_value, actual->max_level);
    }
    return NULL;
}

static const char *read_netpbm(void *context, const char *path, const picture_t *actual, picture_t *expected)
{
    (void)context;
    FILE *file = fopen(path, "rb");
    if (!file)
        return strerror(errno);
    const char *why = parse_netpbm(file, actual, expected);
    fclose(file);
    return why;
}

static bool is_named_as(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    for (; dot && *dot && tolower((unsigned char)*dot) == *extension; dot++)
        extension++;
    return dot && !*dot && !*extension;
}

static FILE *create_new_file(const char *path)
{
#ifdef __MINGW32__
    /* The older of its two C libraries has no mode "x". */
    FILE *existing = fopen(path, "rb");
    if (!existing)
        return fopen(path, "wb");
    fclose(existing);
    errno = EEXIST;
    return NULL;
#else
    return fopen(path, "wbx");
#endif
}

/* Plain C has no process number to make the name its own, but it can refuse a name that is taken. */
static FILE *open_part_file(const char *path, char *part_path, size_t size)
{
    FILE *file = NULL;
    errno = EEXIST;
    for (unsigned attempt = 0; !file && errno == EEXIST && attempt < MAX_PART_FILES; attempt++) {
        snprintf(part_path, size, "%s.%u.part", path, attempt);
        file = create_new_file(part_path);
    }
    return file;
}

static bool replace_file(const char *part_path, const char *path)
{
#ifdef _WIN32
    remove(path); /* rename() does not replace a file there */
#endif
    return rename(part_path, path) == 0;
}

static const char *write_whole_file(const char *path, void (*put)(FILE *file, const void *what), const void *what)
{
    size_t size = strlen(path) + sizeof ".1000.part";
    char *part_path = malloc(size);
    FILE *file = part_path ? open_part_file(path, part_path, size) : NULL;
    bool written = false;
    if (file) {
        put(file, what);
        written = !ferror(file);
        written = fclose(file) == 0 && written && replace_file(part_path, path);
    }
    const char *why = written ? NULL : strerror(errno);
    if (file && !written)
        remove(part_path);
    free(part_path);
    return why;
}

static void put_pbm(FILE *file, const void *what)
{
    const picture_t *picture = what;
    fprintf(file, "P4\n%u %u\n", picture->width, picture->height);
    for (unsigned y = 0; y < picture->height; y++) {
        for (unsigned left = 0; left < picture->width; left += 8) {
            int bits = 0;
            for (unsigned x = left; x < left + 8 && x < picture->width; x++)
                bits |= picture->levels[y * picture->width + x] ? 0 : 0x80 >> x % 8;
            putc(bits, file);
        }
    }
}

static void put_pgm(FILE *file, const void *what)
{
    const picture_t *picture = what;
    fprintf(file, "P5\n%u %u\n%u\n", picture->width, picture->height, picture->max_level);
    fwrite(picture->levels, picture->width, picture->height, file);
}

static bool has_grays(const picture_t *picture)
{
    for (unsigned i = 0; i < picture->width * picture->height; i++)
        if (picture->levels[i] && picture->levels[i] != picture->max_level)
            return true;
    return false;
}

/* The name has to be a picture's, so that a slip cannot overwrite a source file. */
static const char *write_netpbm(void *context, const char *path, const picture_t *picture)
{
    (void)context;
    if (is_named_as(path, ".pgm"))
        return write_whole_file(path, put_pgm, picture);
    if (!is_named_as(path, ".pbm"))
        return "it is not written, since its name does not end in .pbm or .pgm";
    return has_grays(picture) ? "a PBM cannot hold the grays of this picture. Give a name that ends in .pgm"
                              : write_whole_file(path, put_pbm, picture);
}

static void put_color_drawing(FILE *file, const void *what)
{
    const drawing_t *drawing = what;
    fprintf(file, "P6\n%u %u\n255\n", drawing->width, drawing->height);
    fwrite(drawing->rgb, (size_t)3 * drawing->width, drawing->height, file);
}

static void put_gray_drawing(FILE *file, const void *what)
{
    const drawing_t *drawing = what;
    fprintf(file, "P5\n%u %u\n255\n", drawing->width, drawing->height);
    for (size_t i = 0; i < (size_t)3 * drawing->width * drawing->height; i += 3)
        putc((drawing->rgb[i] + drawing->rgb[i + 1] + drawing->rgb[i + 2]) / 3, file);
}

static const char *draw_netpbm(void *context, const char *path, const drawing_t *drawing)
{
    (void)context;
    if (is_named_as(path, ".pgm"))
        return write_whole_file(path, put_gray_drawing, drawing);
    return is_named_as(path, ".ppm") ? write_whole_file(path, put_color_drawing, drawing)
                                     : "it is not drawn, since its name does not end in .ppm or .pgm";
}

const golden_format_t netpbm_format = {
    .read = read_netpbm,
    .write = write_netpbm,
    .draw = draw_netpbm,
    .how_to_update = "run again with OLEDEMU_UPDATE_GOLDENS=1",
};
