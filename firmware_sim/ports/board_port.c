/* The port for any board that has board.h. Its storage outlives a warm restart, not a power cut. */
#include "board.h"
#include "port.h"

bool port_receive(uint8_t *byte)
{
    const int value = board_read();

    *byte = (uint8_t)value;
    return value != BOARD_END_OF_INPUT;
}

void port_send(const uint8_t *bytes, size_t count)
{
    board_write(bytes, count);
}

void *port_storage(size_t size)
{
    static double storage[15360];
    return (size <= sizeof storage) ? storage : NULL;
}
