/* Instances are blocks of memory that share nothing. */
#include "emu/oledemu.h"
#include "tests/suite.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *panel;
    uint64_t frames, digest;
} outcome_t;

static void count_frame(void *context, const oledemu_frame_t *frame)
{
    outcome_t *outcome = context;
    outcome->frames++;
    for (size_t i = 0; i < 64 * 32; i += 7)
        outcome->digest = 31 * outcome->digest + frame->levels[i] + frame->end_ps;
}

static void scribble(oledemu_t *oled, outcome_t *outcome)
{
    oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, count_frame, outcome);
    for (unsigned i = 0; i < 20000; i++)
        oledemu_write_byte(oled, OLEDEMU_DATA, (uint8_t)(i * i >> 5));
    outcome->digest += oledemu_count(oled, OLEDEMU_NOTE) + oledemu_now(oled);
}

static oledemu_config_t lit_config(const char *panel)
{
    return (oledemu_config_t){.panel = panel, .clock_hz = 1000000, .assume_init = true};
}

static void *run_panel(void *context)
{
    outcome_t *outcome = context;
    oledemu_config_t config = lit_config(outcome->panel);
    oledemu_t *oled = oledemu_new(&config);
    scribble(oled, outcome);
    oledemu_free(oled);
    return NULL;
}

static void assert_same(const outcome_t *one, const outcome_t *other)
{
    ck_assert_uint_gt(one->frames, 0);
    ck_assert_uint_eq(one->frames, other->frames);
    ck_assert_uint_eq(one->digest, other->digest);
}

START_TEST(threads_get_what_one_alone_gets)
{
    static const char *const panels[] = {"ssd1306-128x64", "ssd1327-128x128", "sh1106-128x64", "rex012864a"};
    pthread_t threads[12];
    outcome_t outcomes[LENGTH(threads)];
    for (size_t i = 0; i < LENGTH(threads); i++) {
        outcomes[i] = (outcome_t){.panel = panels[i % LENGTH(panels)]};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run_panel, &outcomes[i]), 0);
    }
    for (size_t i = 0; i < LENGTH(threads); i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < LENGTH(threads); i++) {
        outcome_t alone = {.panel = outcomes[i].panel};
        run_panel(&alone);
        assert_same(&alone, &outcomes[i]);
    }
}

/* The block ends where the allocation does, so that ASan sees a byte too many. */
START_TEST(any_alignment_and_any_old_content_will_do)
{
    outcome_t on_heap = {.panel = "ssd1306-128x64"};
    oledemu_config_t config = lit_config(on_heap.panel);
    run_panel(&on_heap);
    for (size_t offset = 1; offset <= 17; offset++) {
        outcome_t outcome = {0};
        uint8_t *memory = malloc(offset + oledemu_size());
        memset(memory, 0xA5, offset + oledemu_size());
        oledemu_t *oled = oledemu_init(memory + offset, oledemu_size(), &config, NULL);
        scribble(oled, &outcome);
        oledemu_free(oled);
        assert_same(&on_heap, &outcome);
        ck_assert_uint_eq(memory[offset - 1], 0xA5);
        free(memory);
    }
}

START_TEST(a_snapshot_has_the_same_future_in_any_instance)
{
    static uint8_t snapshot[1 + OLEDEMU_MEMORY_BYTES];
    oledemu_config_t config = lit_config("ssd1306-128x64"), other_config = lit_config("ssd1322-256x64");
    oledemu_t *oled = oledemu_new(&config), *other = oledemu_new(&other_config);
    outcome_t past = {0}, futures[3] = {{0}};
    scribble(oled, &past);
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0x81); /* its parameter is still owed */
    ck_assert_int_eq(oledemu_snapshot(oled, snapshot + 1, oledemu_size()), OLEDEMU_OK);
    for (size_t i = 0; i < LENGTH(futures); i++) {
        oledemu_t *target = i < 2 ? oled : other;
        ck_assert(!i || oledemu_restore(target, snapshot + 1, oledemu_size()) == OLEDEMU_OK);
        oledemu_write_byte(target, OLEDEMU_COMMAND, 0x12);
        ck_assert_int_eq(oledemu_register(target, "contrast"), 0x12);
        scribble(target, &futures[i]);
        assert_same(&futures[0], &futures[i]);
    }
    oledemu_free(oled);
    oledemu_free(other);
}

SUITE(library_instances, threads_get_what_one_alone_gets, any_alignment_and_any_old_content_will_do,
      a_snapshot_has_the_same_future_in_any_instance)
