#include "link.h"

#include <string.h>

#include "port.h"

/* SLIP, RFC 1055. */
#define END 0xC0u
#define ESCAPE 0xDBu
#define ESCAPED_END 0xDCu
#define ESCAPED_ESCAPE 0xDDu

#define PRIMARY_SIZE 6u
#define COMMAND_HEADER_SIZE 11u
#define TELEMETRY_HEADER_SIZE 19u
#define CRC_SIZE 2u
#define CRC_START 0xFFFFu

/* The primary header: the packet's id, its sequence control, and its length. */
#define APID_MASK 0x07FFu
#define HAS_SECONDARY_HEADER 0x0800u
#define IS_COMMAND 0x1000u
#define UNSEGMENTED 0xC000u
#define LENGTH_OFFSET 4u
#define UNCOUNTED_SIZE (PRIMARY_SIZE + 1u) /* The length field leaves out so many bytes. */

/* The secondary header. Its first byte holds the version above the flags. */
#define VERSION_OFFSET 6u
#define SERVICE_OFFSET 7u
#define SUBTYPE_OFFSET 8u
#define PUS_VERSION 2u
#define FLAG_BITS 4u
#define FLAG_MASK 0x0Fu

/* The comments that start with @ are contracts in ACSL, which scripts/prove checks. */
/*@ predicate has_data(command *received) =
        \valid(received) && \valid_read(received->data + (0 .. received->size - 1)); */

/* CRC-16-CCITT, a byte at a time without a table. */
/*@ requires \valid_read(bytes + (0 .. size - 1));
    assigns \nothing; */
uint16_t link_crc(const uint8_t *bytes, size_t size, uint16_t crc)
{
    uint32_t sum = crc;

    /*@ loop invariant at <= size;
        loop assigns at, sum;
        loop variant size - at; */
    for (size_t at = 0u; at < size; at++) {
        uint32_t mixed = (sum >> 8u) ^ bytes[at];
        mixed ^= mixed >> 4u;
        sum = ((sum << 8u) ^ (mixed << 12u) ^ (mixed << 5u) ^ mixed) & 0xFFFFu;
    }
    return (uint16_t)sum;
}

/*@ requires \valid_read(bytes + (0 .. size - 1));
    assigns \nothing; */
static uint32_t link_unsigned(const uint8_t *bytes, uint32_t size)
{
    uint32_t value = 0u;

    /*@ loop invariant k <= size;
        loop assigns k, value;
        loop variant size - k; */
    for (uint32_t k = 0u; k < size; k++) {
        value = (value << BYTE_BITS) | bytes[k];
    }
    return value;
}

/*@ requires has_data(received) && received->size >= size;
    assigns received->data, received->size;
    ensures has_data(received) && received->size == \old(received->size) - size; */
uint32_t link_take(command *received, uint32_t size)
{
    const uint32_t value = link_unsigned(received->data, size);

    received->data = &received->data[size];
    received->size -= size;
    return value;
}

/*@ requires has_data(received) && received->size >= REAL_SIZE;
    assigns received->data, received->size;
    ensures has_data(received) && received->size == \old(received->size) - REAL_SIZE; */
double link_take_real(command *received)
{
    const uint64_t high = link_take(received, U32_SIZE);
    const uint64_t bits = (high << U32_BITS) | link_take(received, U32_SIZE);
    double value;

    (void)memcpy(&value, &bits, sizeof value);
    return value;
}

/*@ requires has_data(received) && received->size >= CLOCK_SIZE;
    assigns received->data, received->size;
    ensures has_data(received) && received->size == \old(received->size) - CLOCK_SIZE; */
double link_take_clock(command *received)
{
    const double seconds = (double)link_take(received, U32_SIZE);

    return seconds + ((double)link_take(received, U16_SIZE) / CLOCK_TICKS_PER_S);
}

/*@ requires \valid_read(frame + (0 .. MAX_COMMAND - 1)) && \valid(received);
    assigns *received;
    ensures \result == FRAME_GOOD || \result == FRAME_BAD_HEADER ==> has_data(received); */
static frame_outcome parse(const uint8_t *frame, uint32_t length, command *received)
{
    if ((length < (COMMAND_HEADER_SIZE + CRC_SIZE)) || (length > MAX_COMMAND) ||
        ((link_unsigned(&frame[LENGTH_OFFSET], U16_SIZE) + UNCOUNTED_SIZE) != length)) {
        return FRAME_BAD_LENGTH;
    }
    if (link_crc(frame, length, CRC_START) != 0u) {
        return FRAME_BAD_CRC;
    }
    const uint32_t packet_id = link_unsigned(frame, U16_SIZE);
    const uint32_t sequence_control = link_unsigned(&frame[U16_SIZE], U16_SIZE);

    received->request_id = link_unsigned(frame, REQUEST_ID_SIZE);
    received->apid = packet_id & APID_MASK;
    received->sequence = sequence_control & SEQUENCE_MASK;
    received->acknowledgements = frame[VERSION_OFFSET] & FLAG_MASK;
    received->service = frame[SERVICE_OFFSET];
    received->subtype = frame[SUBTYPE_OFFSET];
    received->crc = link_unsigned(&frame[length - CRC_SIZE], CRC_SIZE);
    received->data = &frame[COMMAND_HEADER_SIZE];
    received->size = length - (COMMAND_HEADER_SIZE + CRC_SIZE);

    /* The bits above IS_COMMAND are the packet's version, which is 0. */
    const bool is_command = packet_id == (IS_COMMAND | HAS_SECONDARY_HEADER | received->apid);
    const bool is_whole = (sequence_control & UNSEGMENTED) == UNSEGMENTED;
    const bool is_pus_c = (uint32_t)(frame[VERSION_OFFSET] >> FLAG_BITS) == PUS_VERSION;
    return (is_command && is_whole && is_pus_c) ? FRAME_GOOD : FRAME_BAD_HEADER;
}

/* Whatever came before it, an END byte starts a clean frame. */
/*@ requires \valid(link) && \valid(received);
    assigns link->frame[0 .. MAX_COMMAND - 1], link->length, link->previous, *received;
    ensures \result == FRAME_GOOD || \result == FRAME_BAD_HEADER ==> has_data(received); */
frame_outcome link_receive(link_state *link, uint8_t byte, command *received)
{
    const uint32_t length = link->length;
    const bool was_escaped = link->previous == ESCAPE;

    link->previous = byte;
    if (byte == END) {
        link->length = 0u;
        return (length > 0u) ? parse(link->frame, length, received) : FRAME_UNFINISHED;
    }
    if ((byte == ESCAPE) || (length > MAX_COMMAND)) {
        return FRAME_UNFINISHED;
    }
    if (length < MAX_COMMAND) {
        const uint8_t meant = (byte == ESCAPED_END) ? END : ESCAPE;
        link->frame[length] = was_escaped ? meant : byte;
    }
    link->length++;
    return FRAME_UNFINISHED;
}

static void send_end(void)
{
    const uint8_t end = END;
    port_send(&end, 1u);
}

void link_put(link_state *link, uint32_t value, uint32_t size)
{
    uint8_t bytes[2u * U32_SIZE]; /* Each byte may need an escape. */
    size_t count = 0u;

    for (uint32_t left = size; left > 0u; left--) {
        const uint8_t byte = (uint8_t)(value >> (BYTE_BITS * (left - 1u)));
        link->crc = link_crc(&byte, 1u, link->crc);
        bytes[count] = byte;
        if ((byte == END) || (byte == ESCAPE)) {
            bytes[count] = ESCAPE;
            count++;
            bytes[count] = (byte == END) ? ESCAPED_END : ESCAPED_ESCAPE;
        }
        count++;
    }
    port_send(bytes, count);
}

void link_put_real(link_state *link, double value)
{
    uint64_t bits;

    (void)memcpy(&bits, &value, sizeof bits);
    link_put(link, (uint32_t)(bits >> U32_BITS), U32_SIZE);
    link_put(link, (uint32_t)bits, U32_SIZE);
}

void link_open(link_state *link, uint32_t type, double clock, uint32_t size)
{
    const uint32_t seconds = (uint32_t)clock;

    send_end();
    link->crc = CRC_START;
    link_put(link, HAS_SECONDARY_HEADER | APID_TELEMETRY, U16_SIZE);
    link_put(link, UNSEGMENTED | (link->sequence & SEQUENCE_MASK), U16_SIZE);
    link_put(link, (TELEMETRY_HEADER_SIZE + size + CRC_SIZE) - UNCOUNTED_SIZE, U16_SIZE);
    link_put(link, PUS_VERSION << FLAG_BITS, U8_SIZE);
    link_put(link, type, U16_SIZE);
    link_put(link, 0u, U32_SIZE); /* no counter for the message type, and no destination */
    link_put(link, seconds, U32_SIZE);
    link_put(link, (uint32_t)((clock - (double)seconds) * CLOCK_TICKS_PER_S), U16_SIZE);
    link->sequence = (link->sequence + 1u) & SEQUENCE_MASK;
}

void link_close(link_state *link)
{
    link_put(link, link->crc, CRC_SIZE);
    send_end();
}
