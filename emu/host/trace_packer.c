#include "emu/host/trace_packer.h"

#include <inttypes.h>
#include <string.h>

enum {
    LEAST_REPEAT = 4,

    /* A trace is plain for as long as it is within this much text, and so much more for each byte of payload. */
    PLAIN_TEXT_BYTES = 2048,
    PLAIN_TEXT_PER_BYTE = 5,

    MAX_PACKED_PAYLOAD = 32,   /* a statement that carries more is worth its own line */
    MAX_AGAIN_LENGTH = 8192,   /* keeps a trace within what a reader allows for its size */
    MAX_RESEARCH_LENGTH = 256, /* a run that is longer has saved enough, and no better one is looked for */
};

void trace_packer_begin(trace_packer_t *packer, FILE *file, bool may_pack)
{
    packer->file = file;
    packer->may_pack = may_pack && ftell(file) >= 0;
    packer->is_packing = false;
    packer->text_bytes = packer->payload_bytes = packer->count = packer->byte_count = packer->length = 0;
    packer->preview_end = 0;
    memset(packer->latest, 0, sizeof packer->latest);
}

size_t trace_word_bytes(const uint8_t *bytes, size_t count)
{
    size_t same = 1;
    while (same < count && bytes[same] == *bytes)
        same++;
    return same >= LEAST_REPEAT ? same : 1;
}

/* Gives the length of the line. */
static size_t write_trace_line(FILE *file, const char *text, const uint8_t *bytes, size_t count)
{
    size_t length = strlen(text) + 1;
    fputs(text, file);
    for (size_t at = 0, same; at < count; at += same) {
        same = trace_word_bytes(bytes + at, count - at);
        int added = same > 1 ? fprintf(file, " %02X*%zu", bytes[at], same) : fprintf(file, " %02X", bytes[at]);
        length += added > 0 ? (size_t)added : 0;
    }
    fputc('\n', file);
    return length;
}

static void write_run(const trace_packer_t *packer)
{
    char text[32];
    snprintf(text, sizeof text, "again %" PRIu32 " %" PRIu32, packer->distance, packer->length);
    if (packer->length)
        write_trace_line(packer->file, packer->length == 1 ? packer->first.text : text, packer->bytes,
                         packer->byte_count);
}

static void end_run(trace_packer_t *packer)
{
    write_run(packer);
    packer->byte_count = packer->length = 0;
}

/* FNV-1a, over the count of bytes and then the text. An `at` is the same as another that moves time as far. */
static uint64_t key_of(const trace_statement_t *statement)
{
    const uint64_t prime = UINT64_C(0x100000001B3);
    uint64_t key = (UINT64_C(0xCBF29CE484222325) ^ statement->count) * prime;
    for (const char *at = statement->text; *at && !statement->step_ps; at++)
        key = (key ^ (uint8_t)*at) * prime;
    return key + (uint64_t)statement->step_ps;
}

static size_t bucket_of(uint64_t key)
{
    return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 40) % PACKER_BUCKETS;
}

static uint64_t key_back(const trace_packer_t *packer, uint64_t distance)
{
    return packer->keys[(packer->count - distance) % TRACE_WINDOW];
}

static bool run_is_also_at(const trace_packer_t *packer, uint64_t distance)
{
    for (uint32_t back = 1; back <= packer->length; back++)
        if (key_back(packer, back) != key_back(packer, distance + back))
            return false;
    return true;
}

/* Looks for the nearest place at which the run so far is followed by this key. It is no nearer than the run's own. */
static bool extend_run(trace_packer_t *packer, uint64_t key)
{
    uint64_t latest = packer->latest[bucket_of(key)];
    uint64_t reach = packer->count < TRACE_WINDOW ? packer->count : TRACE_WINDOW;
    if (packer->length && key_back(packer, packer->distance) == key)
        return true;
    if (!latest || packer->length > MAX_RESEARCH_LENGTH)
        return false;
    for (uint64_t distance = packer->count + 1 - latest, step = 1; step && distance + packer->length <= reach;
         distance += step) {
        bool is_untried = !packer->length || distance > packer->distance;
        if (is_untried && key_back(packer, distance) == key && run_is_also_at(packer, distance)) {
            packer->distance = (uint32_t)distance;
            return true;
        }
        step = packer->earlier[(packer->count - distance) % TRACE_WINDOW];
    }
    return false;
}

static bool join_run(trace_packer_t *packer, const trace_statement_t *statement, uint64_t key)
{
    if (!packer->is_packing || statement->count > MAX_PACKED_PAYLOAD || packer->length == MAX_AGAIN_LENGTH ||
        packer->byte_count + statement->count > sizeof packer->bytes || !extend_run(packer, key))
        return false;
    if (!packer->length++)
        packer->first = *statement;
    if (statement->count)
        memcpy(packer->bytes + packer->byte_count, statement->bytes, statement->count);
    packer->byte_count += statement->count;
    return true;
}

static void remember_key(trace_packer_t *packer, uint64_t key)
{
    uint64_t *latest = &packer->latest[bucket_of(key)], gap = packer->count + 1 - *latest;
    packer->earlier[packer->count % TRACE_WINDOW] = *latest && gap <= TRACE_WINDOW ? (uint32_t)gap : 0;
    packer->keys[packer->count % TRACE_WINDOW] = key;
    *latest = ++packer->count;
}

void trace_packer_put(trace_packer_t *packer, const trace_statement_t *statement)
{
    uint64_t key = key_of(statement);
    bool has_joined = packer->length && join_run(packer, statement, key);
    if (!has_joined) {
        end_run(packer);
        has_joined = join_run(packer, statement, key);
    }
    if (!has_joined)
        packer->text_bytes += write_trace_line(packer->file, statement->text, statement->bytes, statement->count);
    remember_key(packer, key);
    packer->payload_bytes += statement->count;
    packer->is_packing |=
        packer->may_pack && packer->text_bytes > PLAIN_TEXT_BYTES + PLAIN_TEXT_PER_BYTE * packer->payload_bytes;
}

/* Plain C cannot shorten a file, so what is left of a longer preview becomes a line of spaces. */
static void cover_old_preview(trace_packer_t *packer)
{
    long end = ftell(packer->file);
    if (end >= 0 && end < packer->preview_end)
        fprintf(packer->file, "%*s\n", (int)(packer->preview_end - end - 1), "");
    else
        packer->preview_end = end;
}

bool trace_packer_preview(trace_packer_t *packer, const trace_statement_t *last)
{
    long start = packer->may_pack ? ftell(packer->file) : -1;
    if (start < 0) {
        if (last)
            trace_packer_put(packer, last);
        end_run(packer);
        fflush(packer->file);
        return true;
    }
    write_run(packer);
    if (last)
        write_trace_line(packer->file, last->text, last->bytes, last->count);
    cover_old_preview(packer);
    fflush(packer->file);
    fseek(packer->file, start, SEEK_SET);
    return false;
}

void trace_packer_end(trace_packer_t *packer)
{
    end_run(packer);
    cover_old_preview(packer);
}
