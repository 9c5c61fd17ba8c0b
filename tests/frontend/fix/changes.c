/* Lists of changes, against a plain array that has the same splices made in it. */
#include "frontend/fix/change.h"
#include "tests/suite.h"

#include <stdlib.h>

typedef struct {
    uint8_t bytes[512];
    size_t count;
} array_t;

static bool collect(void *context, const event_t *event)
{
    array_t *array = context;
    memcpy(array->bytes + array->count, event->bytes, event->count);
    array->count += event->count;
    return true;
}

static void assert_plays(const traffic_t *traffic, const changes_t *changes, const array_t *expected)
{
    array_t played = {.count = 0};
    ck_assert(version_play((version_t){traffic, changes->items, changes->count}, collect, &played));
    ck_assert_uint_eq(played.count, expected->count);
    ck_assert_mem_eq(played.bytes, expected->bytes, played.count);
}

static void add_random_change(changes_t *changes, array_t *array, unsigned *seed)
{
    change_t *change = &changes->items[changes->count++];
    array_t old = *array;
    *change = (change_t){.splice_count = 0};
    array->count = 0;
    for (size_t step = 0; step <= old.count; step++) {
        if (rand_r(seed) % 16 == 0) {
            size_t removed = (size_t)rand_r(seed) % 3;
            event_t event = {EVENT_WRITE, .bytes = (uint8_t[]){(uint8_t)rand_r(seed), (uint8_t)rand_r(seed)},
                             .count = (size_t)rand_r(seed) % 3};
            removed = step + removed <= old.count ? removed : 0;
            change_splice(change, step, removed, false);
            if (event.count)
                change_insert(change, event);
            collect(array, &event);
            step += removed;
        }
        if (step < old.count)
            array->bytes[array->count++] = old.bytes[step];
    }
}

START_TEST(reordering_keeps_the_result)
{
    static traffic_t traffic;
    static changes_t changes;
    array_t first = {.count = 40};
    for (size_t i = 0; i < first.count; i++)
        first.bytes[i] = (uint8_t)i;
    traffic_open(&traffic, 0);
    for (size_t i = 0; i < first.count; i += 8)
        traffic_add(&traffic, &(event_t){EVENT_WRITE, .bytes = first.bytes + i, .count = 8});
    ck_assert_int_eq(traffic_end(&traffic), 0);
    unsigned moved = 0;
    for (unsigned round = 0, seed = 1; round < 500; round++) {
        array_t expected = first;
        for (int i = 0; i < 4; i++)
            add_random_change(&changes, &expected, &seed);
        assert_plays(&traffic, &changes, &expected);
        change_t taken;
        if (changes_take_out(&changes, round % 3, &taken)) {
            changes_put_back(&changes, round % 2 ? changes.count : round % 3, &taken);
            moved++;
        }
        assert_plays(&traffic, &changes, &expected);
        changes_truncate(&changes, 0);
    }
    ck_assert_uint_gt(moved, 100);
    traffic_close(&traffic);
}

SUITE(fix_changes, reordering_keeps_the_result)
