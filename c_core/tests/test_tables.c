/* Uplink tables: damage, and nonsense under a right checksum. */
#include "harness.h"

#define VALUE(index) (40u + (8u * (index)))

static test_bench bench;
static table_copy copy;

static ecl_status with_copy(bool is_gravity)
{
    ecl_request request = low_orbit(ECL_MOTION_FULL, 0.2);
    const ecl_table_role role = is_gravity ? ECL_GRAVITY_TABLE : ECL_EPHEMERIS_TABLE;

    *(is_gravity ? &request.gravity : &request.ephemeris) = copy.table;
    const ecl_status status = predict(&bench, &request, NULL);
    CHECK(bench.progress.faulty_table == ((status == ECL_OK) ? ECL_NO_TABLE : role));
    return status;
}

/* Changes a table, makes its checksums right again, checks it, and predicts with it. */
#define JUDGED(field, change, checked, predicted)                                                  \
    do {                                                                                           \
        const ecl_request good = low_orbit(ECL_MOTION_FULL, 1.0);                                  \
        copy_table(&copy, good.field);                                                             \
        change;                                                                                    \
        update_table_crcs(&copy);                                                                  \
        CHECK_STATUS(ecl_check_table(copy.table), checked);                                        \
        CHECK_STATUS(with_copy(good.field.bytes == good.gravity.bytes), predicted);                \
    } while (false)
#define REFUSED(field, change, wanted) JUDGED(field, change, wanted, wanted)

static void any_flipped_bit_or_cut_is_found(ecl_table table)
{
    CHECK_STATUS(ecl_check_table(table), ECL_OK);
    copy_table(&copy, table);
    for (size_t bit = 0u; bit < (8u * table.size); bit++) {
        copy.bytes[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));
        CHECK(ecl_check_table(copy.table) < ECL_OK);
        copy.bytes[bit / 8u] = table.bytes[bit / 8u];
    }
    for (size_t size = 0u; size < table.size; size++) {
        CHECK_STATUS(ecl_check_table((ecl_table){table.bytes, size}), ECL_ERROR_TABLE_FORMAT);
    }
    CHECK_STATUS(ecl_check_table((ecl_table){NULL, table.size}), ECL_ERROR_TABLE_FORMAT);
}

static void headers_must_make_sense(void)
{
    REFUSED(ephemeris, (void)0, ECL_OK);
    REFUSED(ephemeris, put_unsigned(&copy, 4u, 2u, 2u), ECL_ERROR_TABLE_VERSION);
    REFUSED(ephemeris, put_unsigned(&copy, 6u, 2u, 9u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(ephemeris, put_unsigned(&copy, 6u, 2u, 3u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(ephemeris, put_unsigned(&copy, 8u, 4u, 0u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(ephemeris, put_unsigned(&copy, 8u, 4u, UINT32_MAX), ECL_ERROR_TABLE_FORMAT);
    REFUSED(ephemeris, put_unsigned(&copy, 12u, 4u, 95u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(ephemeris, put_double(&copy, 16u, (double)NAN), ECL_ERROR_TABLE_CONTENT);
    REFUSED(ephemeris, put_double(&copy, 24u, 0.0), ECL_ERROR_TABLE_CONTENT);
    REFUSED(ephemeris, put_double(&copy, 24u, 14399.0), ECL_ERROR_TABLE_CONTENT);
    JUDGED(ephemeris, put_double(&copy, 16u, EPOCH + 1.0), ECL_OK, ECL_ERROR_EPHEMERIS_SPAN);
    JUDGED(ephemeris, put_double(&copy, 16u, 0.0), ECL_OK, ECL_ERROR_EPHEMERIS_SPAN);
    JUDGED(ephemeris, copy_table(&copy, good.gravity), ECL_OK, ECL_ERROR_TABLE_FORMAT);
    REFUSED(gravity, put_unsigned(&copy, 34u, 2u, 1u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(gravity, put_unsigned(&copy, 34u, 2u, 9u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(gravity, put_unsigned(&copy, 34u, 2u, 21u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(gravity, put_unsigned(&copy, 8u, 4u, 2u), ECL_ERROR_TABLE_FORMAT);
    REFUSED(gravity, put_unsigned(&copy, 32u, 2u, ECL_MOON), ECL_ERROR_TABLE_CONTENT);
    REFUSED(gravity, put_unsigned(&copy, 32u, 2u, 256u), ECL_ERROR_TABLE_CONTENT);
    REFUSED(gravity, put_double(&copy, 16u, 3.986e14 / 1e3), ECL_ERROR_TABLE_CONTENT);
    REFUSED(gravity, put_double(&copy, 24u, 6378137.0), ECL_ERROR_TABLE_CONTENT);
}

static void values_must_be_possible(void)
{
    /* The Sun's distance and speed, the Moon's, then the Earth's pole, angle and spin. */
    static const struct {
        size_t index;
        double value;
    } spoilers[] = {{0u, (double)INFINITY},
                    {0u, 0.0},
                    {0u, 9e8},
                    {1u, 3e7},
                    {27u, 9e5},
                    {28u, 9e5},
                    {72u, 0.9},
                    {80u, 9e6},
                    {81u, 900.0}};

    for (size_t k = 0u; k < (sizeof spoilers / sizeof spoilers[0]); k++) {
        REFUSED(ephemeris, put_double(&copy, VALUE(spoilers[k].index), spoilers[k].value),
                ECL_ERROR_TABLE_CONTENT);
    }
    REFUSED(gravity, put_double(&copy, VALUE(0u), 1.0), ECL_ERROR_TABLE_CONTENT);
    REFUSED(gravity, put_double(&copy, VALUE(4u), 1.0), ECL_ERROR_TABLE_CONTENT);
    REFUSED(gravity, put_double(&copy, VALUE(4u), (double)NAN), ECL_ERROR_TABLE_CONTENT);
    /* S88, as large as it is when normalised. */
    REFUSED(gravity, put_double(&copy, VALUE(83u), 1.2e-7), ECL_ERROR_TABLE_CONTENT);
    /* A C22 that is too strong only near the ground. */
    JUDGED(gravity, put_double(&copy, VALUE(4u), 2e-3), ECL_OK, ECL_ERROR_TABLE_CONTENT);
}

static void the_start_of_every_record_is_checked(void)
{
    const ecl_table one = low_orbit(ECL_MOTION_FULL, 1.0).ephemeris;
    const size_t record = 97u * 8u;

    copy_table(&copy, one);
    memcpy(&copy.bytes[40u + record], &one.bytes[40], record);
    copy.table.size = 40u + (2u * record);
    put_unsigned(&copy, 8u, 4u, 2u);
    update_table_crcs(&copy);
    CHECK_STATUS(ecl_check_table(copy.table), ECL_OK);
    put_double(&copy, VALUE(97u + 27u), 9e5);
    update_table_crcs(&copy);
    CHECK_STATUS(ecl_check_table(copy.table), ECL_ERROR_TABLE_CONTENT);
}

static void a_table_of_states_is_read_in_pieces(void)
{
    ecl_sample samples[2];
    uint32_t remaining;

    memset(&copy, 0, sizeof copy);
    memcpy(copy.bytes, "ECLT\1\0\3\0\3\0\0\0\10", 13u);
    copy.table = (ecl_table){copy.bytes, 40u + (3u * 72u)};
    for (size_t k = 0u; k < 27u; k++) {
        put_double(&copy, VALUE(k), (k == 16u) ? 0.0 : (double)k);
    }
    update_table_crcs(&copy);
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 0u, samples, 2u, &remaining), ECL_OK);
    CHECK((remaining == 3u) && samples[0].starts_segment && !samples[1].starts_segment);
    CHECK((samples[1].state.time == 9.0) && (samples[1].state.position[2] == 12.0));
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 2u, samples, 2u, &remaining), ECL_OK);
    CHECK((remaining == 1u) && (samples[0].state.velocity[0] == 22.0));
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 7u, samples, 2u, &remaining), ECL_OK);
    CHECK(remaining == 0u);

    CHECK_STATUS(ecl_read_samples(copy.table, ECL_MOON, 0u, samples, 2u, &remaining),
                 ECL_ERROR_TABLE_CONTENT);
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 0u, NULL, 2u, &remaining),
                 ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 0u, samples, 2u, NULL),
                 ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_check_table(copy.table), ECL_OK);
    /* A whole, valid record in the wrong place. */
    memcpy(&copy.bytes[40], &copy.bytes[40 + 72], 72u);
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 0u, samples, 2u, &remaining),
                 ECL_ERROR_TABLE_CHECKSUM);
    copy.table.size--;
    CHECK_STATUS(ecl_read_samples(copy.table, ECL_EARTH, 0u, samples, 2u, &remaining),
                 ECL_ERROR_TABLE_FORMAT);
}

static void a_header_says_what_its_table_is_for(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_FULL, 1.0);
    ecl_table_header header;

    copy_table(&copy, request.ephemeris);
    put_double(&copy, 16u, 1000.0);
    put_double(&copy, 24u, 20000.0);
    update_table_crcs(&copy);
    copy.bytes[VALUE(0u)] ^= 1u; /* No record is read. */
    CHECK_STATUS(ecl_read_table_header(copy.table, &header), ECL_OK);
    CHECK((header.kind == ECL_TABLE_EPHEMERIS) && (header.body == ECL_EARTH));
    CHECK((header.start == 1000.0) && (header.end == (1000.0 + (20000.0 * copy.bytes[8]))));
    CHECK(header.crc == ecl_crc32(copy.bytes, 36u, 0u));

    copy_table(&copy, request.gravity);
    put_unsigned(&copy, 32u, 2u, ECL_MOON);
    update_table_crcs(&copy);
    CHECK_STATUS(ecl_read_table_header(copy.table, &header), ECL_OK);
    CHECK((header.start == 0.0) && (header.end == 0.0));
    CHECK_STATUS(ecl_check_table(copy.table), ECL_ERROR_TABLE_CONTENT); /* It has the Earth's GM. */

    copy.bytes[6] ^= 2u;
    CHECK_STATUS(ecl_read_table_header(copy.table, &header), ECL_ERROR_TABLE_CHECKSUM);
    CHECK_STATUS(ecl_read_table_header((ecl_table){NULL, 0u}, &header), ECL_ERROR_TABLE_FORMAT);
    CHECK_STATUS(ecl_read_table_header(request.gravity, NULL), ECL_ERROR_ARGUMENT);
    CHECK((header.kind == ECL_TABLE_GRAVITY) && (header.body == ECL_MOON));
}

/* 0xCBF43926 is the published check value of CRC-32/ISO-HDLC. */
static void the_crc_is_the_standard_one_and_can_be_continued(void)
{
    const uint8_t digits[] = "123456789";

    CHECK(ecl_crc32(digits, 9u, 0u) == 0xCBF43926u);
    CHECK(ecl_crc32(&digits[4], 5u, ecl_crc32(digits, 4u, 0u)) == 0xCBF43926u);
    CHECK(ecl_crc32(NULL, 0u, 0u) == 0u);
}

void run_tests(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_FULL, 1.0);

    any_flipped_bit_or_cut_is_found(request.ephemeris);
    any_flipped_bit_or_cut_is_found(request.gravity);
    headers_must_make_sense();
    values_must_be_possible();
    the_start_of_every_record_is_checked();
    a_table_of_states_is_read_in_pieces();
    a_header_says_what_its_table_is_for();
    the_crc_is_the_standard_one_and_can_be_continued();
}
