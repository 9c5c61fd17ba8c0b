/* The input is taken as all that a sketch's build reads: a sketch, platformio.ini, the compiler's output and a record.
 * A form feed parts a sketch from its preprocessed form. */
#include "frontend/arduino/cache.h"
#include "frontend/arduino/compiler.h"
#include "frontend/arduino/platformio.h"
#include "frontend/arduino/prototypes.h"
#include "tests/fuzz/harness.h"

/* Prototypes are only added, so the sketch is still there, in its order. */
static void require_kept(const char *source, const char *result)
{
    for (; *source && *result; result++)
        source += *source == *result;
    REQUIRE(!*source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size), *rest = text;
    texts_t found = {0};
    record_t record = {0};
    platformio_read(text, "/project", &found);
    read_dependencies(text, &found);
    free(missing_header(text));
    const char *source = strsep(&rest, "\f");
    char *result = add_prototypes(source, rest ? rest : source);
    require_kept(source, result);
    record_parse(&record, text, 0);
    REQUIRE(record.files.count == record.stamps.count && record.headers.count == record.libraries.count);
    record_free(&record);
    texts_free(&found);
    free(result);
    free(text);
    return 0;
}
