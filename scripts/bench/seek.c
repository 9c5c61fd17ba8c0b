/* How long the debugger takes to read an input and to seek in it. It takes the arguments of `oledemu`:
 *
 *     make build/bench-seek && build/bench-seek view capture.sr
 */
#include "frontend/common/clock.h"
#include "frontend/view/model/debugger.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SEEKS = 500, STRIDE = 197 };

static void measure_seeks(debugger_t *debugger)
{
    double total_s = 0, worst_s = 0;
    for (unsigned i = 0; i < SEEKS; i++) {
        double start_s = monotonic_s();
        debugger_scrub(debugger, (double)(i * STRIDE % SEEKS) / SEEKS);
        double taken_s = monotonic_s() - start_s;
        total_s += taken_s;
        worst_s = fmax(worst_s, taken_s);
    }
    printf("seek: %.1f ms on average, %.1f ms at worst\n", 1e3 * total_s / SEEKS, 1e3 * worst_s);
}

static void print_room(const store_t *store)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    uint64_t bytes = store_newer_bytes(store);
    printf("room: %.0f MB of memory, %.0f MB of temporary files\n", (double)usage.ru_maxrss / 1e3, (double)bytes / 1e6);
}

int main(int argc, char **argv)
{
    options_t options;
    error_text_t error = {"usage: bench-seek view [OPTION]... INPUT"};
    debugger_t *debugger =
        options_parse(argc, argv, &options, &error) && options.input ? debugger_new(&options, NULL) : NULL;
    if (!debugger)
        return complain(&error);
    double start_s = monotonic_s();
    for (debugger_open(debugger, options.input, options.input); debugger_is_loading(debugger); usleep(10000))
        debugger_poll(debugger);
    if (!debugger_module(debugger))
        return complain(&debugger->error);
    const recording_t *recording = &debugger->summary.recording;
    printf("read: %s and %.1f million bytes in %.1f s\n", time_words(recording->end.time_ps).text,
           (double)recording->end.byte_index / 1e6, monotonic_s() - start_s);
    measure_seeks(debugger);
    print_room(recording->store);
    debugger_free(debugger);
    return EXIT_FINE;
}
