/* A page cannot run another program, such as the one that converts an FST file. Emscripten lacks the call for it. */
#include <errno.h>
#include <spawn.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name, readability-non-const-parameter) */
int posix_spawnp(pid_t *child, const char *program, const posix_spawn_file_actions_t *actions,
                 const posix_spawnattr_t *attributes, char *const words[], char *const environment[])
{
    (void)child, (void)program, (void)actions, (void)attributes, (void)words, (void)environment;
    return ENOTSUP;
}
