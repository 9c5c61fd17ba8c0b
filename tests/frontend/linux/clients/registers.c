/* /dev/gpiomem beside threads and the program's own use of SIGSEGV. It says which line fails. */
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %m\n", __LINE__), exit(1)))

enum { GPFSEL0 = 0, GPSET0 = 7, GPCLR0 = 10, GPLEV0 = 13, PULLS = 57 };

static volatile uint32_t *registers;
static sigjmp_buf after_fault;

static void *toggle(void *bit)
{
    uint32_t mask = *(const uint32_t *)bit;
    for (int i = 0; i < 100; i++) {
        registers[GPSET0] = mask;
        CHECK(registers[GPLEV0] & mask);
        registers[GPCLR0] = mask;
        CHECK(!(registers[GPLEV0] & mask));
    }
    return NULL;
}

static void leave_fault(int number)
{
    siglongjmp(after_fault, number);
}

int main(int argc, char **argv)
{
    (void)argv;
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    void *mapping = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, open("/dev/gpiomem", O_RDWR), 0);
    CHECK(mapping != MAP_FAILED);
    registers = mapping;

    /* A locked instruction that reads and writes, and the C library's vector instructions. */
    __atomic_fetch_or(&registers[GPFSEL0], 1 << 3 * 5 | 1 << 3 * 6, __ATOMIC_SEQ_CST);
    uint32_t words[8];
    volatile size_t size = sizeof words;
    memcpy(words, mapping, size);
    CHECK(words[GPFSEL0] == (1 << 3 * 5 | 1 << 3 * 6));
    registers[PULLS] = 1 << 2 * 7;
    CHECK(registers[GPLEV0] >> 7 & 1);

    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, toggle, &(uint32_t){1 << 5}) == 0);
    toggle(&(uint32_t){1 << 6});
    CHECK(pthread_join(thread, NULL) == 0);

    if (argc == 1)
        signal(SIGSEGV, leave_fault);
    toggle(&(uint32_t){1 << 6});
    CHECK(munmap(mapping, 4096) == 0);
    if (!sigsetjmp(after_fault, 1))
        return (int)registers[GPLEV0] | 1;
    return 0;
}
