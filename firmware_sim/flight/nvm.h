/*
 * Non-volatile memory that can be read in place and written a byte at a time, as MRAM and FRAM can.
 * Write these three in place of default_nvm.c, which uses port_storage.
 */
#ifndef NVM_H
#define NVM_H

#include <stddef.h>
#include <stdint.h>

/* The first holds a year of ephemeris, and the second 72 days. */
#define NVM_WANTED 122880u
#define NVM_LEAST 32768u

/* Neither may change while the application runs. */
size_t nvm_size(void);
const uint8_t *nvm_bytes(void);

/*
 * Returns once the bytes would outlive a power cut. A cut before then may leave anything in those
 * bytes, but must change no others. `bytes` may point elsewhere in this same memory.
 */
void nvm_write(size_t offset, const void *bytes, size_t count);

#endif
