/* Any system with a C library: the serial line is standard input and output. */
#include <stdio.h>

#include "board.h"

static int is_flushed;

int board_read(void)
{
    if (!is_flushed) {
        (void)fflush(stdout);
        is_flushed = 1;
    }
    const int byte = getchar();
    return (byte == EOF) ? BOARD_END_OF_INPUT : byte;
}

void board_write(const uint8_t *bytes, size_t count)
{
    (void)fwrite(bytes, 1u, count, stdout);
    is_flushed = 0;
}

uint32_t board_ticks(void)
{
    return 0u;
}
