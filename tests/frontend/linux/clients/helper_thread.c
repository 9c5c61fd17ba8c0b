/* Sends the contrast that a sleeping thread counts up, after computing for as many hundredths of a second as asked. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/times.h>
#include <unistd.h>

static atomic_uchar ticks;

static void *tick(void *unused)
{
    while (usleep(1000) == 0)
        ticks++;
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t thread;
    int bus = open("/dev/i2c-1", O_RDWR);
    if (argc < 2 || ioctl(bus, I2C_SLAVE, 0x3C) < 0 || pthread_create(&thread, NULL, tick, NULL) != 0)
        return 1;
    /* This clock stays real. */
    for (clock_t end = times(NULL) + strtol(argv[1], NULL, 10); times(NULL) < end;)
        continue;
    while (write(bus, (unsigned char[]){0x00, 0x81, ticks}, 3) == 3)
        continue;
    return 1;
}
