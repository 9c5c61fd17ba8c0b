/* measure REPORT COMMAND...: runs the command, and writes its CPU seconds and peak KiB to the report.
 * A child starts with its parent's peak memory, so the parent has to be this small. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int count, char **arguments)
{
    pid_t child = count > 2 ? fork() : -1;
    if (child == 0) {
        execvp(arguments[2], arguments + 2);
        perror(arguments[2]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    FILE *report = child > 0 && wait4(child, &status, 0, &usage) == child ? fopen(arguments[1], "w") : NULL;
    if (!report) {
        fputs("usage: measure REPORT COMMAND...\n", stderr);
        return 127;
    }
    fprintf(report, "%f %ld\n", seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss);
    return fclose(report) == 0 && WIFEXITED(status) ? WEXITSTATUS(status) : 127;
}
