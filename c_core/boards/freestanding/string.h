/* For a toolchain with no C library: all that the core uses of string.h. */
#include <stddef.h>

void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
