/* What a build reads besides the sketch: platformio.ini, the compiler's output, and the cache's records. */
#include "frontend/arduino/cache.h"
#include "frontend/arduino/compiler.h"
#include "frontend/arduino/platformio.h"
#include "tests/suite.h"

#include <stdlib.h>

static const char *joined(texts_t *texts)
{
    static char text[512];
    *text = '\0';
    EACH_TEXT (item, texts)
        APPEND(text, "[%s]", item);
    texts_free(texts);
    return text;
}

START_TEST(platformio_gives_the_board_and_the_definitions)
{
    texts_t flags = {0};
    const char *board =
        platformio_read("\xEF\xBB\xBF[env:native]\r\nplatform = native\r\nbuild_flags = -DTEST\r\n"
                        "[common]\nflags = -DSHARED\n[env]\nplatform = espressif32@6.5.0\n"
                        "[env:chip] ; the real one\nboard = esp32-s3-devkitc-1\nbuild_flags =\n"
                        "  -D WIDTH=128 -mfix-esp32-psram-cache-issue ; -DOFF\n  ; -DOFF\n\n"
                        "  '-DNAME=\"a b\"' -DID=\\\"x\\\" -Iconfig ${common.flags}\nmonitor_speed = 9600\n",
                        "/p", &flags);
    ck_assert_str_eq(board, "esp32-s3");
    ck_assert_str_eq(joined(&flags), "[-DWIDTH=128][-DNAME=\"a b\"][-DID=\"x\"][-I/p/config][-DSHARED]");
    ck_assert_str_eq(platformio_read("[platformio]\ndefault_envs = b, a\n[env:a]\nplatform = espressif32\nboard = x\n"
                                     "[env:b]\nplatform = atmelavr\nboard = nanoatmega328\n",
                                     "/p", &flags),
                     "uno");
    ck_assert_ptr_null(platformio_read("[env:a]\nplatform = ststm32\nboard = bluepill_f103c8\n", "/p", &flags));
}

START_TEST(a_rule_for_make_gives_its_files)
{
    texts_t paths = {0};
    read_dependencies("unit: /a/My\\ Sketch/b.h \\\n /c\\#/$$d.h\n", &paths);
    ck_assert_str_eq(joined(&paths), "[/a/My Sketch/b.h][/c#/$d.h]");
}

START_TEST(the_missing_header_is_taken_from_either_compiler)
{
    static const char *const messages[] = {"a.ino:1:10: fatal error: sub/U8g2 lib.h: No such file or directory\n",
                                           "a.ino:1:10: fatal error: 'sub/U8g2 lib.h' file not found\n"};
    for (size_t i = 0; i < LENGTH(messages); i++) {
        char *header = missing_header(messages[i]);
        ck_assert_str_eq(header, "sub/U8g2 lib.h");
        free(header);
    }
    ck_assert_ptr_null(missing_header("a.ino:1:1: error: 'x' was not declared in this scope\n"));
}

static bool is_fresh(const char *product, uint64_t key)
{
    record_t record = {0};
    bool fresh = record_read(&record, product, key) && !record_has_changed(&record);
    record_free(&record);
    return fresh;
}

static void store(const char *source, const char *product, int64_t since_ns)
{
    record_t record = {0};
    error_text_t error;
    record_add_file(&record, source, since_ns);
    ck_assert(cache_store(scratch_text("draft", "object"), product, &record, 1, &error));
    record_free(&record);
}

START_TEST(a_product_is_fresh_until_anything_changes)
{
    const char *source = scratch_text("source.c", "one"), *product = scratch_path("product.o");
    store(source, product, INT64_MAX);
    ck_assert(is_fresh(product, 1) && !is_fresh(product, 2));
    scratch_text("source.c", "three");
    ck_assert(!is_fresh(product, 1));
    store(source, product, 0); /* the source was saved while it was being compiled */
    ck_assert(!is_fresh(product, 1));
    store(source, product, INT64_MAX);
    scratch_text("product.o", "cut");
    ck_assert(!is_fresh(product, 1));
}

SUITE(sketch_readers, platformio_gives_the_board_and_the_definitions, a_rule_for_make_gives_its_files,
      the_missing_header_is_taken_from_either_compiler, a_product_is_fresh_until_anything_changes)
