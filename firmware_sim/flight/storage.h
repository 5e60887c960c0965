/*
 * What outlives a reset. Each item has two copies, each with its own CRC. They are written one
 * after the other, and never while the other is invalid, so a reset leaves the old or the new.
 */
#ifndef STORAGE_H
#define STORAGE_H

#include "ecl.h"

/* The tables' numbers are their slots in an upload. */
typedef enum { ITEM_EPHEMERIS, ITEM_GRAVITY, ITEM_PARAMETERS, ITEM_CHECKPOINT, ITEMS } storage_item;
#define TABLES 2u

#define COPIES 2u
#define STORAGE_HEADER_SIZE 12u /* before the bytes of each copy */

typedef enum { COPIES_ALIKE, COPY_MENDED, COPIES_LOST } storage_health;

size_t storage_capacity(storage_item item);

/* A valid copy, in place. Its size is 0 if there is none. */
ecl_table storage_read(storage_item item);

/* The same, or failing that a damaged copy. */
ecl_table storage_salvage(storage_item item);

/* False if the memory did not take it. The old value then stands. */
bool storage_write(storage_item item, const void *bytes, size_t size);

/* Makes the copies alike again. It costs little when they are. */
storage_health storage_mend(storage_item item);

/* Where an upload waits until it is known to be good. It holds as much as the ephemeris. */
void storage_stage(size_t offset, const uint8_t *bytes, size_t count);
const uint8_t *storage_staged(void);

/* Where a copy's bytes start in the memory, for a test that means to damage them. */
size_t storage_offset(storage_item item, uint32_t copy);

#endif
