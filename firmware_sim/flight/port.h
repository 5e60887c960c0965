/* All that the flight application needs of a board. nvm.h and timer.h are optional. */
#ifndef PORT_H
#define PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Waits for a byte from the bus. False if none will ever come. */
bool port_receive(uint8_t *byte);

void port_send(const uint8_t *bytes, size_t count);

/* Memory that outlives a reset: `size` bytes, aligned for a double; or NULL if there is less. */
void *port_storage(size_t size);

#endif
