/* The library's calls for goldens. */
#include "emu/host/golden.h"
#include "emu/inspect.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static oledemu_status_t status_of_verdict(verdict_t verdict)
{
    if (!verdict_fails(verdict))
        return OLEDEMU_OK;
    return verdict == GOLDEN_DIFFERS ? OLEDEMU_DIFFERS : verdict == GOLDEN_MISUSED ? OLEDEMU_INVALID : OLEDEMU_FILE;
}

/* The caller's structs may be those of another release: what they lack is zero. */
oledemu_status_t oledemu_compare_sized(oledemu_t *oled, const oledemu_golden_t *golden, size_t golden_size,
                                       oledemu_difference_t *difference, size_t difference_size)
{
    oledemu_golden_t known = {0};
    oledemu_difference_t found = {.message = "A pointer is null, or the golden needs a later release."};
    verdict_t verdict = GOLDEN_MISUSED;
    if (oled && golden && copy_known(&known, sizeof known, golden, golden_size) && known.path &&
        (known.ignored || !known.ignored_count))
        verdict = golden_compare(oled, &known, &netpbm_format, &(golden_run_t){0}, &found);
    if (difference) {
        memset(difference, 0, difference_size);
        memcpy(difference, &found, difference_size < sizeof found ? difference_size : sizeof found);
    }
    return status_of_verdict(verdict);
}

/* The findings are the likely cause, and a test that stops here would never show them. */
static void print_likely_causes(oledemu_t *oled)
{
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        if (finding->severity >= OLEDEMU_WARNING)
            fprintf(stderr, "  %s %s: %s\n    Fix: %s\n", finding->severity == OLEDEMU_ERROR ? "error" : "warning",
                    finding->rule, finding->message, finding->fix);
}

bool oledemu_matches(oledemu_t *oled, const char *path)
{
    char *diff_path = path ? golden_diff_path(path, ".ppm") : NULL;
    oledemu_difference_t difference;
    oledemu_golden_t golden = {.path = path, .diff_path = diff_path};
    oledemu_status_t status = oledemu_compare(oled, &golden, &difference);
    free(diff_path);
    if (status || difference.updated)
        fprintf(stderr, "oledemu: %s\n", difference.message);
    if (status == OLEDEMU_DIFFERS)
        print_likely_causes(oled);
    return status == OLEDEMU_OK;
}
