#include "frontend/arduino/target.h"

#include "frontend/arduino/files.h"
#include "frontend/arduino/platformio.h"

#include <errno.h>
#include <stdlib.h>

#define AVR_FLAGS " -fsigned-char"
#define ESP32_FLAGS " -DESP32 -DARDUINO_ARCH_ESP32 -funsigned-char"

/* pins_arduino.h tells the board by these macros. __AVR__ is left out, since it makes libraries use the registers. */
static const struct {
    const char *mcu, *board, *flags;
} chips[] = {
    {"atmega328p", "uno", "-DARDUINO_AVR_UNO" AVR_FLAGS},
    {"atmega2560", "mega", "-DARDUINO_AVR_MEGA2560" AVR_FLAGS},
    {"atmega32u4", "leonardo", "-DARDUINO_AVR_LEONARDO" AVR_FLAGS},
    {"esp32", "esp32", "-DCONFIG_IDF_TARGET_ESP32" ESP32_FLAGS},
    {"esp32s3", "esp32-s3", "-DCONFIG_IDF_TARGET_ESP32S3" ESP32_FLAGS},
    {"esp32c3", "esp32-c3", "-DCONFIG_IDF_TARGET_ESP32C3" ESP32_FLAGS},
    {"esp8266", "esp8266", "-DESP8266 -DARDUINO_ARCH_ESP8266 -funsigned-char"},
};

static bool find_chip(const char *mcu, size_t *index, error_text_t *error)
{
    for (*index = 0; *index < LENGTH(chips); ++*index)
        if (!*mcu || strcasecmp(chips[*index].mcu, mcu) == 0)
            return true;
    fail(error, "a sketch cannot be compiled here for the MCU '%.40s'; the MCUs are", mcu);
    for (size_t i = 0; i < LENGTH(chips); i++)
        fail(error, "%s%s %s", error->text, i ? "," : "", chips[i].mcu);
    return fail(error, "%s.\n'oledemu avr' runs the firmware of other AVR chips.", error->text);
}

static bool add_user_flags(texts_t *flags, const input_options_t *given, error_text_t *error)
{
    for (size_t i = 0; i < given->definition_count; i++)
        texts_add(flags, "-D%s", given->definitions[i]);
    for (size_t i = 0; i < given->include_folder_count; i++) {
        char real[PATH_MAX];
        if (!platform_real_path(given->include_folders[i], real))
            return fail(error, "--include %s: %s", given->include_folders[i], strerror(errno));
        texts_add(flags, "-I%s", real);
    }
    return true;
}

static bool read_project(const char *folder, const char **board_name, texts_t *flags, error_text_t *error)
{
    if (!has_file(folder, "platformio.ini"))
        return true;
    char *path = new_text("%s/platformio.ini", folder), *text = read_text_file(path, error);
    free(path);
    if (!text)
        return false;
    *board_name = platformio_read(text, folder, flags);
    free(text);
    return true;
}

bool target_choose(target_t *target, const options_t *options, const char *folder, error_text_t *error)
{
    const char *name = NULL;
    size_t chip = 0;
    *target = (target_t){0};
    if (!read_project(folder, &name, &target->flags, error) || (options->mcu && !find_chip(options->mcu, &chip, error)))
        return false;
    target->is_by_default = !name && !options->mcu && !options->board;
    name = options->board ? options->board : name && !options->mcu ? name : chips[chip].board;
    if (!board_find(name, &target->board, error) || (!options->mcu && !find_chip(target->board.mcu, &chip, error)))
        return fail(error, "--board: %s", error->text);
    texts_add_words(&target->flags, chips[chip].flags);
    texts_add(&target->flags, "-DF_CPU=%luL",
              (unsigned long)(options->cpu_hz ? options->cpu_hz : target->board.clock_hz));
    texts_add(&target->flags, "-DOLEDEMU_CORE_SUPPLY_MV=%d", (int)target->board.supply_mv);
    return add_user_flags(&target->flags, &options->reading, error);
}
