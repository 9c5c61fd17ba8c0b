/* A build step: prints the C for the built-in panels, from the JSON files named. */
#include "panels/load.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_text(const char *member, const char *text)
{
    printf("    .%s = \"", member);
    for (; *text; text++)
        printf(*text < ' ' || *text == '"' || *text == '\\' || *text == '?' ? "\\%03o" : "%c", (unsigned char)*text);
    puts("\",");
}

#define PRINT_TEXT(member) print_text(#member, panel->member)
#define PRINT_WHOLE(member) printf("    ." #member " = %u,\n", panel->member)
#define PRINT_REAL(member) printf("    ." #member " = %#.7gF,\n", (double)panel->member)
#define PRINT_LIST(values, count)                    \
    for (unsigned n = 0; n < (count); n++) {         \
        printf("%s%u", n ? ", " : "{", (values)[n]); \
    }                                                \
    puts("},")

static void print_glass(const panel_t *panel)
{
    PRINT_WHOLE(width);
    PRINT_WHOLE(height);
    PRINT_WHOLE(segs_run_down);
    printf("    .seg_pad = ");
    PRINT_LIST(panel->seg_pad, panel_segs(panel));
    printf("    .com_pad = ");
    PRINT_LIST(panel->com_pad, panel_coms(panel));
    PRINT_REAL(dot_mm[0]);
    PRINT_REAL(dot_mm[1]);
    PRINT_REAL(pitch_mm[0]);
    PRINT_REAL(pitch_mm[1]);
    PRINT_WHOLE(zone_count);
    for (unsigned i = 0; i < panel->zone_count; i++) {
        const zone_t *zone = &panel->zones[i];
        printf("    .zones[%u] = {%u, %u, %#.7gF, %#.7gF},\n", i, zone->rows, zone->gap_rows, (double)zone->cie_x,
               (double)zone->cie_y);
    }
    PRINT_REAL(cd_m2);
    PRINT_REAL(power_mw);
    PRINT_REAL(dark_mw);
    PRINT_REAL(power_share);
}

static void print_limits(const panel_t *panel)
{
    PRINT_REAL(max_mw);
    PRINT_WHOLE(sleep_ua);
    PRINT_TEXT(power_source);
    PRINT_TEXT(init_source);
    PRINT_WHOLE(still_s);
    PRINT_TEXT(still_source);
    PRINT_TEXT(supply_source);
    for (unsigned rail = 0; rail < RAIL_COUNT; rail++) {
        const supply_t *supply = &panel->supplies[rail];
        printf("    .supplies[%u] = {%u, %u, %u, %u},\n", rail, supply->min_mv, supply->typical_mv, supply->max_mv,
               supply->absolute_mv);
    }
    PRINT_TEXT(wait_source);
    PRINT_WHOLE(own_waits);
    for (unsigned id = 0; id < WAIT_COUNT; id++)
        printf("    .waits[%u] = {%u, %u},\n", id, panel->waits[id].min_us, panel->waits[id].typical_us);
    PRINT_TEXT(ac_source);
    PRINT_WHOLE(own_ac);
    for (unsigned bus = 0; bus < BUS_COUNT; bus++) {
        if (panel->own_ac >> bus & 1) {
            printf("    .ac_ns[%u] = ", bus);
            PRINT_LIST(panel->ac_ns[bus], AC_COUNT);
        }
    }
}

static void print_panel(const panel_t *panel)
{
    puts("{");
    PRINT_TEXT(name);
    PRINT_TEXT(description);
    PRINT_TEXT(controller);
    PRINT_WHOLE(has_touch);
    PRINT_WHOLE(buses);
    PRINT_WHOLE(pumped);
    PRINT_WHOLE(lacks_iref_resistor);
    PRINT_WHOLE(init_count);
    printf("    .init = ");
    PRINT_LIST(panel->init, panel->init_count);
    print_glass(panel);
    print_limits(panel);
    puts("},");
}

/* A panel comes before its variants, whose names only add to its own. Of panels that fit equally, the first is used. */
static int compare_names(const void *one, const void *other)
{
    return strcmp(((const panel_t *)one)->name, ((const panel_t *)other)->name);
}

static bool print_panels(char **paths, size_t count, panel_t *panels)
{
    for (size_t i = 0; i < count; i++) {
        panel_error_t error;
        if (!panel_load(paths[i], &panels[i], &error)) {
            fprintf(stderr, "%s\n", error.text);
            return false;
        }
    }
    qsort(panels, count, sizeof *panels, compare_names);
    puts("/* Generated from the JSON files in panels/. */\n#include \"panels/panel.h\"\n\nconst panel_t "
         "builtin_panels[] = {");
    for (size_t i = 0; i < count; i++)
        print_panel(&panels[i]);
    puts("};\n\nconst size_t builtin_panel_count = LENGTH(builtin_panels);");
    return fflush(stdout) == 0;
}

/* "-o FILE" may come first, for a build that has no shell. */
int main(int argc, char **argv)
{
    const char *output = argc > 2 && strcmp(argv[1], "-o") == 0 ? argv[2] : NULL;
    int first = output ? 3 : 1;
    if (output && !freopen(output, "w", stdout)) {
        perror(output);
        return 1;
    }
    panel_t *panels = calloc((size_t)argc, sizeof *panels);
    bool is_done = panels && print_panels(argv + first, (size_t)(argc - first), panels);
    free(panels);
    if (!is_done && output && fclose(stdout) == 0)
        remove(output);
    return !is_done;
}
