/* The port for a process: the line is standard input and output, and the timer is real. */
#define _POSIX_C_SOURCE 200809L

#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "port.h"
#include "timer.h"

static uint8_t received[4096];
static ssize_t received_count;
static ssize_t taken;

static int64_t milliseconds(void)
{
    struct timespec now;

    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return ((int64_t)now.tv_sec * 1000) + (now.tv_nsec / 1000000);
}

bool timer_wait(void)
{
    static int64_t next_second;
    struct pollfd line = {STDIN_FILENO, POLLIN, 0};

    if (taken < received_count) {
        return false;
    }
    (void)fflush(stdout);
    const int64_t left = next_second - milliseconds();
    if ((left > 0) && (poll(&line, 1u, (int)left) != 0)) {
        return false;
    }
    next_second = milliseconds() + 1000;
    return true;
}

bool port_receive(uint8_t *byte)
{
    if (taken >= received_count) {
        (void)fflush(stdout);
        received_count = read(STDIN_FILENO, received, sizeof received);
        taken = 0;
    }
    *byte = received[taken];
    taken++;
    return received_count > 0;
}

void port_send(const uint8_t *bytes, size_t count)
{
    for (size_t k = 0u; k < count; k++) {
        (void)putchar_unlocked(bytes[k]);
    }
}
