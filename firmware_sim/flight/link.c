#include "link.h"

#include <string.h>

#include "port.h"

#define END 0xC0u
#define ESCAPE 0xDBu
#define ESCAPED_END 0xDCu
#define ESCAPED_ESCAPE 0xDDu

#define PRIMARY_SIZE 6u
#define COMMAND_HEADER_SIZE 11u
#define TELEMETRY_HEADER_SIZE 19u
#define CRC_SIZE 2u
#define PUS_VERSION 2u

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
        value = (value << 8u) | bytes[k];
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

/*@ requires has_data(received) && received->size >= 8;
    assigns received->data, received->size;
    ensures has_data(received) && received->size == \old(received->size) - 8; */
double link_take_real(command *received)
{
    const uint64_t high = link_take(received, 4u);
    const uint64_t bits = (high << 32u) | link_take(received, 4u);
    double value;

    (void)memcpy(&value, &bits, sizeof value);
    return value;
}

/*@ requires has_data(received) && received->size >= 6;
    assigns received->data, received->size;
    ensures has_data(received) && received->size == \old(received->size) - 6; */
double link_take_clock(command *received)
{
    const double seconds = (double)link_take(received, 4u);

    return seconds + ((double)link_take(received, 2u) / 65536.0);
}

/*@ requires \valid_read(frame + (0 .. MAX_COMMAND - 1)) && \valid(received);
    assigns *received;
    ensures \result == FRAME_GOOD || \result == FRAME_BAD_HEADER ==> has_data(received); */
static frame_outcome parse(const uint8_t *frame, uint32_t length, command *received)
{
    if ((length < (COMMAND_HEADER_SIZE + CRC_SIZE)) || (length > MAX_COMMAND) ||
        ((link_unsigned(&frame[4], 2u) + PRIMARY_SIZE + 1u) != length)) {
        return FRAME_BAD_LENGTH;
    }
    if (link_crc(frame, length, 0xFFFFu) != 0u) {
        return FRAME_BAD_CRC;
    }
    received->request_id = link_unsigned(frame, 4u);
    received->apid = (received->request_id >> 16u) & 0x7FFu;
    received->sequence = received->request_id & SEQUENCE_MASK;
    received->acknowledgements = frame[6] & 15u;
    received->service = frame[7];
    received->subtype = frame[8];
    received->crc = link_unsigned(&frame[length - CRC_SIZE], CRC_SIZE);
    received->data = &frame[COMMAND_HEADER_SIZE];
    received->size = length - (COMMAND_HEADER_SIZE + CRC_SIZE);

    /* Version 0, a telecommand, with a secondary header, and unsegmented. */
    const bool is_whole_command = (received->request_id & 0xF800C000u) == 0x1800C000u;
    return (is_whole_command && ((uint32_t)(frame[6] >> 4u) == PUS_VERSION)) ? FRAME_GOOD
                                                                             : FRAME_BAD_HEADER;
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
    uint8_t bytes[8];
    size_t count = 0u;

    for (uint32_t left = size; left > 0u; left--) {
        const uint8_t byte = (uint8_t)(value >> (8u * (left - 1u)));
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
    link_put(link, (uint32_t)(bits >> 32u), 4u);
    link_put(link, (uint32_t)bits, 4u);
}

void link_open(link_state *link, uint32_t service, uint32_t subtype, double clock, uint32_t size)
{
    const uint32_t seconds = (uint32_t)clock;

    send_end();
    link->crc = 0xFFFFu;
    link_put(link, 0x0800u | APID_TELEMETRY, 2u);
    link_put(link, 0xC000u | (link->sequence & SEQUENCE_MASK), 2u);
    link_put(link, (TELEMETRY_HEADER_SIZE + size + CRC_SIZE) - (PRIMARY_SIZE + 1u), 2u);
    link_put(link, (PUS_VERSION << 20u) | (service << 8u) | subtype, 3u);
    link_put(link, 0u, 4u); /* no counter for the message type, and no destination */
    link_put(link, seconds, 4u);
    link_put(link, (uint32_t)((clock - (double)seconds) * 65536.0), 2u);
    link->sequence = (link->sequence + 1u) & SEQUENCE_MASK;
}

void link_close(link_state *link)
{
    link_put(link, link->crc, CRC_SIZE);
    send_end();
}
