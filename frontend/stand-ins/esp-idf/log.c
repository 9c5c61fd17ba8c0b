/* Logging, and the names and checks of error codes. */
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>

enum { TAGS = 64, TAG_BYTES = 48, LINE_BYTES = 1024, BYTES_IN_A_LINE = 16 };

/* The console is a UART at 115,200 baud, with ten bits for each byte. */
#define BYTE_PS (10 * OLEDEMU_S / 115200)
#define FIFO_PS (128 * BYTE_PS)

typedef struct {
    char tag[TAG_BYTES];
    esp_log_level_t level;
} tag_level_t;

static struct {
    tag_level_t tags[TAGS]; /* "*" stands for every other tag */
    size_t tag_count;
    const char *refusal; /* the last one, which explains a failed ESP_ERROR_CHECK() */
    esp_err_t refused_code;
    uint64_t sent_ps; /* when the console will have sent everything */
} logger;

void sdk_reset_log(void)
{
    memset(&logger, 0, sizeof logger);
}

static tag_level_t *find_tag(const char *tag)
{
    for (size_t i = 0; tag && i < logger.tag_count; i++)
        if (strncmp(logger.tags[i].tag, tag, TAG_BYTES - 1) == 0)
            return &logger.tags[i];
    return NULL;
}

void esp_log_level_set(const char *tag, esp_log_level_t level)
{
    if (tag && strcmp(tag, "*") == 0)
        logger.tag_count = 0;
    tag_level_t *entry = find_tag(tag);
    if (!entry && tag && logger.tag_count < TAGS) {
        entry = &logger.tags[logger.tag_count++];
        snprintf(entry->tag, sizeof entry->tag, "%s", tag);
    }
    if (entry)
        entry->level = level;
}

esp_log_level_t esp_log_level_get(const char *tag)
{
    const tag_level_t *entry = find_tag(tag) ? find_tag(tag) : find_tag("*");
    return entry ? entry->level : sdk_config.log_level;
}

uint32_t esp_log_timestamp(void)
{
    return (uint32_t)(esp_timer_get_time() / 1000);
}

static void print(const char *format, va_list arguments)
{
    char text[LINE_BYTES];
    vsnprintf(text, sizeof text, format, arguments);
    board_print((const uint8_t *)text, strlen(text));
    logger.sent_ps = (logger.sent_ps > board_now() ? logger.sent_ps : board_now()) + strlen(text) * BYTE_PS;
}

/* This comes after the whole line, so that the lines of two tasks do not mix. */
static void wait_for_console(void)
{
    if (logger.sent_ps > board_now() + FIFO_PS)
        board_wait_for((board_wait_t){.until_ps = logger.sent_ps - FIFO_PS, .is_brief = true});
}

static void print_part(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(format, arguments);
    va_end(arguments);
}

void esp_log_write(esp_log_level_t level, const char *tag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (level <= esp_log_level_get(tag))
        print(format, arguments);
    va_end(arguments);
    wait_for_console();
}

void oledemu_esp_idf_log(esp_log_level_t level, const char *tag, const char *format, ...)
{
    if (level == ESP_LOG_NONE || level > ESP_LOG_VERBOSE || level > esp_log_level_get(tag))
        return;
    print_part("%c (%" PRIu32 ") %s: ", " EWIDV"[level], esp_log_timestamp(), tag ? tag : "");
    va_list arguments;
    va_start(arguments, format);
    print(format, arguments);
    va_end(arguments);
    print_part("\n");
    wait_for_console();
}

void oledemu_esp_idf_log_bytes(esp_log_level_t level, const char *tag, const void *bytes, size_t count)
{
    for (size_t first = 0; first < count; first += BYTES_IN_A_LINE) {
        char text[3 * BYTES_IN_A_LINE + 1];
        for (size_t i = 0; i < BYTES_IN_A_LINE && first + i < count; i++)
            snprintf(text + 3 * i, sizeof text - 3 * i, " %02x", ((const uint8_t *)bytes)[first + i]);
        oledemu_esp_idf_log(level, tag, "%s", text + 1);
    }
}

/* ---- Errors ---- */

#define NAMED(code) \
    {               \
        code, #code \
    }

const char *esp_err_to_name(esp_err_t code)
{
    static const struct {
        esp_err_t code;
        const char *name;
    } names[] = {
        NAMED(ESP_OK),
        NAMED(ESP_FAIL),
        NAMED(ESP_ERR_NO_MEM),
        NAMED(ESP_ERR_INVALID_ARG),
        NAMED(ESP_ERR_INVALID_STATE),
        NAMED(ESP_ERR_INVALID_SIZE),
        NAMED(ESP_ERR_NOT_FOUND),
        NAMED(ESP_ERR_NOT_SUPPORTED),
        NAMED(ESP_ERR_TIMEOUT),
        NAMED(ESP_ERR_INVALID_RESPONSE),
        NAMED(ESP_ERR_INVALID_CRC),
        NAMED(ESP_ERR_INVALID_VERSION),
        NAMED(ESP_ERR_INVALID_MAC),
        NAMED(ESP_ERR_NOT_FINISHED),
        NAMED(ESP_ERR_NOT_ALLOWED),
        NAMED(ESP_ERR_NVS_NOT_FOUND),
    };
    for (size_t i = 0; i < LENGTH(names); i++)
        if (names[i].code == code)
            return names[i].name;
    return "ERROR";
}

void sdk_log_refusal(esp_err_t code, const char *call, const char *reason)
{
    oledemu_esp_idf_log(ESP_LOG_ERROR, "driver", "%s(): %s", call, reason);
    logger.refusal = reason;
    logger.refused_code = code;
}

esp_err_t oledemu_esp_idf_check(esp_err_t code, bool aborts, const char *file, int line, const char *call)
{
    const char *reason = logger.refused_code == code ? logger.refusal : NULL;
    logger.refusal = NULL;
    if (code == ESP_OK)
        return code;
    char text[200];
    snprintf(text, sizeof text, "%s:%d: %.*s gave %s%s%s", strrchr(file, '/') ? strrchr(file, '/') + 1 : file, line,
             (int)strcspn(call, "("), call, esp_err_to_name(code), reason ? ", because " : "", reason ? reason : "");
    if (aborts)
        board_fail("ESP_ERROR_CHECK() failed at %s", text);
    esp_log_write(ESP_LOG_NONE, NULL, "ESP_ERROR_CHECK_WITHOUT_ABORT() failed at %s\n", text);
    return code;
}
