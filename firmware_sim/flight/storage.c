/* docs/flying/flight.md gives the layout. */
#include "storage.h"

#include <string.h>

#include "nvm.h"

#define VERSION 1u

#define GRAVITY_CAPACITY 3696u /* bytes, for degree 20 */
#define PARAMETERS_CAPACITY 256u
#define CHECKPOINT_CAPACITY 864u

typedef struct {
    uint32_t version;
    uint32_t size;
    uint32_t crc; /* of the bytes that follow */
} header;

/* The ephemeris has what the rest leave: a third for each copy, and a third for uploads. */
size_t storage_capacity(storage_item item)
{
    static const size_t capacity[ITEMS] = {0u, GRAVITY_CAPACITY, PARAMETERS_CAPACITY,
                                           CHECKPOINT_CAPACITY};
    const size_t rest = COPIES * (GRAVITY_CAPACITY + PARAMETERS_CAPACITY + CHECKPOINT_CAPACITY +
                                  ((size_t)ITEMS * sizeof(header)));

    return (item == ITEM_EPHEMERIS) ? ((nvm_size() - rest) / (COPIES + 1u)) : capacity[item];
}

/* All first copies, then the upload, then all second copies: so one burst cannot reach both. */
size_t storage_offset(storage_item item, uint32_t copy)
{
    size_t offset = sizeof(header) + (copy * storage_capacity(ITEM_EPHEMERIS));

    for (uint32_t k = 0u; k < ((copy * (uint32_t)ITEMS) + (uint32_t)item); k++) {
        offset += sizeof(header) + storage_capacity((storage_item)(k % (uint32_t)ITEMS));
    }
    return offset;
}

static size_t staging_offset(void)
{
    return storage_offset(ITEM_CHECKPOINT, 0u) + CHECKPOINT_CAPACITY;
}

typedef struct {
    header head;
    ecl_table contents; /* empty, if the header is impossible, as it is in blank memory */
} stored_copy;

static stored_copy copy_of(storage_item item, uint32_t copy)
{
    const uint8_t *bytes = &nvm_bytes()[storage_offset(item, copy)];
    stored_copy found;

    (void)memcpy(&found.head, bytes - sizeof(header), sizeof(header));
    const bool is_possible =
        (found.head.version == VERSION) && (found.head.size <= storage_capacity(item));
    found.contents.bytes = bytes;
    found.contents.size = is_possible ? found.head.size : 0u;
    return found;
}

static bool is_valid(const stored_copy *copy)
{
    return (copy->head.version == VERSION) && (copy->contents.size == copy->head.size) &&
           (copy->head.crc == ecl_crc32(copy->contents.bytes, copy->contents.size, 0u));
}

static bool are_alike(const stored_copy *a, const stored_copy *b)
{
    return (memcmp(&a->head, &b->head, sizeof(header)) == 0) &&
           (memcmp(a->contents.bytes, b->contents.bytes, a->contents.size) == 0);
}

/* The first copy is written first, so if both are valid it is the newer. COPIES if neither is. */
static uint32_t first_valid_copy(storage_item item)
{
    uint32_t copy = 0u;

    for (; copy < COPIES; copy++) {
        const stored_copy found = copy_of(item, copy);
        if (is_valid(&found)) {
            break;
        }
    }
    return copy;
}

/* It is read back, because worn memory fails quietly. */
static bool write_copy(storage_item item, uint32_t copy, const stored_copy *wanted)
{
    const size_t offset = storage_offset(item, copy);

    nvm_write(offset, wanted->contents.bytes, wanted->contents.size);
    nvm_write(offset - sizeof(header), &wanted->head, sizeof(header));
    const stored_copy written = copy_of(item, copy);
    return are_alike(wanted, &written);
}

ecl_table storage_read(storage_item item)
{
    const uint32_t copy = first_valid_copy(item);
    const ecl_table nothing = {NULL, 0u};

    return (copy < COPIES) ? copy_of(item, copy).contents : nothing;
}

ecl_table storage_salvage(storage_item item)
{
    return copy_of(item, first_valid_copy(item) % COPIES).contents;
}

storage_health storage_mend(storage_item item)
{
    const stored_copy copies[COPIES] = {copy_of(item, 0u), copy_of(item, 1u)};

    if (are_alike(&copies[0], &copies[1])) {
        return COPIES_ALIKE;
    }
    const uint32_t valid = first_valid_copy(item);
    if (valid == COPIES) {
        const bool is_blank = (copies[0].contents.size + copies[1].contents.size) == 0u;
        return is_blank ? COPIES_ALIKE : COPIES_LOST;
    }
    (void)write_copy(item, 1u - valid, &copies[valid]);
    return COPY_MENDED;
}

bool storage_write(storage_item item, const void *bytes, size_t size)
{
    const header head = {VERSION, (uint32_t)size, ecl_crc32(bytes, size, 0u)};
    const stored_copy wanted = {head, {bytes, size}};

    (void)storage_mend(item);
    const bool is_written = write_copy(item, 0u, &wanted);
    /* Passes the new value on to the second copy, or puts the old one back in the first. */
    (void)storage_mend(item);
    return is_written;
}

void storage_stage(size_t offset, const uint8_t *bytes, size_t count)
{
    nvm_write(staging_offset() + offset, bytes, count);
}

const uint8_t *storage_staged(void)
{
    return &nvm_bytes()[staging_offset()];
}
