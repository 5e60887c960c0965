/* nvm.h on port_storage. Leave this file out if the port has its own. */
#include <string.h>

#include "nvm.h"
#include "port.h"

#define SIZE_STEP 1024u

static uint8_t *memory;
static size_t granted;

/* A port cannot say how much it has, so it is asked for less and less. */
size_t nvm_size(void)
{
    for (size_t size = NVM_WANTED; (memory == NULL) && (size >= NVM_LEAST); size -= SIZE_STEP) {
        memory = port_storage(size);
        granted = (memory == NULL) ? 0u : size;
    }
    return granted;
}

const uint8_t *nvm_bytes(void)
{
    return memory;
}

void nvm_write(size_t offset, const void *bytes, size_t count)
{
    (void)memcpy(&memory[offset], bytes, count);
}
