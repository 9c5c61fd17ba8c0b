/* The functions of libzip that unzip.c calls, as members of `libzip`. They can be used once libzip_load() has
 * succeeded. Only unzip.c includes this file.
 *
 * On Linux libzip brings in OpenSSL, and linking the two takes a third of a short run. So there it is loaded only when
 * an archive is opened. */
#ifndef OLEDEMU_CAPTURES_LIBZIP_H
#define OLEDEMU_CAPTURES_LIBZIP_H

#include "frontend/common/error.h"

#include <zip.h>

/* clang-format off */
#define EACH_LIBZIP_FUNCTION(DO) \
    DO(fdopen) DO(discard) DO(strerror) DO(error_init_with_code) DO(error_strerror) DO(error_fini) \
    DO(get_num_entries) DO(name_locate) DO(stat_index) DO(fopen_index) DO(fread) DO(fclose)
/* clang-format on */

#define AS_MEMBER(name) __typeof__(zip_##name) *zip_##name;
typedef struct {
    EACH_LIBZIP_FUNCTION(AS_MEMBER)
} libzip_t;

#ifdef __linux__

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static libzip_t libzip;
static bool is_loaded;

static bool find_function(void *library, const char *name, void *member)
{
    void *address = dlsym(library, name);
    memcpy(member, (const void *)&address, sizeof address);
    return address;
}

static void load_functions(void)
{
    /* The second name is Debian 12's. The functions are the same in both. */
    void *library = dlopen("libzip.so.5", RTLD_LAZY);
    library = library ? library : dlopen("libzip.so.4", RTLD_LAZY);
#define AND_IS_FOUND(name) &&find_function(library, "zip_" #name, (void *)&libzip.zip_##name)
    is_loaded = library EACH_LIBZIP_FUNCTION(AND_IS_FOUND);
}

static bool libzip_load(error_text_t *cause)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_functions);
    return is_loaded || fail(cause, "the library libzip is needed to open it, and is not installed");
}

#else

#define AS_VALUE(name) zip_##name,
static libzip_t libzip = {EACH_LIBZIP_FUNCTION(AS_VALUE)};

static bool libzip_load(error_text_t *cause)
{
    (void)cause;
    return true;
}

#endif

#endif
