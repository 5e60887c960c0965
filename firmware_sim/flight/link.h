/*
 * CCSDS space packets with PUS-C headers, in SLIP frames. docs/flying/packets.md gives every one.
 */
#ifndef LINK_H
#define LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define APID_CYCLE 0x10u
#define APID_NAVIGATION 0x11u
#define APID_GROUND 0x12u
#define APID_TELEMETRY 0x20u
#define COMMAND_APIDS 3u
#define SEQUENCE_MASK 0x3FFFu
#define MAX_COMMAND 280u

#define BYTE_BITS 8u
#define U32_BITS 32u

/* The bytes of a field. A clock is CUC: four bytes of seconds, and two of ticks. */
#define U8_SIZE 1u
#define U16_SIZE 2u
#define U32_SIZE 4u
#define REAL_SIZE 8u
#define CLOCK_SIZE (U32_SIZE + U16_SIZE)
#define REQUEST_ID_SIZE U32_SIZE

#define CLOCK_TICKS_PER_S 65536.0

/* A PUS service and subtype as one number, as they lie in the header. */
#define MESSAGE_TYPE(service, subtype) (((service) << BYTE_BITS) | (subtype))

typedef enum {
    FRAME_UNFINISHED = 0,
    FRAME_GOOD = 1,
    FRAME_BAD_LENGTH = 2,
    FRAME_BAD_CRC = 3,
    FRAME_BAD_HEADER = 4
} frame_outcome;

/* `data` and `size` are what has yet to be taken. They last until the link's next byte. */
typedef struct {
    uint32_t request_id; /* the first four bytes of the packet */
    uint32_t apid;
    uint32_t sequence;
    uint32_t acknowledgements;
    uint32_t service;
    uint32_t subtype;
    uint32_t crc;
    const uint8_t *data;
    uint32_t size;
} command;

/* Damage to any field costs one packet at most. */
typedef struct {
    uint8_t frame[MAX_COMMAND];
    uint32_t length; /* one more than fits, if the frame is too long */
    uint8_t previous;
    uint32_t sequence;
    uint16_t crc; /* of the packet that is being sent */
} link_state;

uint16_t link_crc(const uint8_t *bytes, size_t size, uint16_t crc);

frame_outcome link_receive(link_state *link, uint8_t byte, command *received);

/* The next field of a command whose length has been checked. An integer has up to 4 bytes. */
uint32_t link_take(command *received, uint32_t size);
double link_take_real(command *received);
double link_take_clock(command *received);

/* A packet is sent as it is written: open it, put exactly `size` bytes, and close it. */
void link_open(link_state *link, uint32_t type, double clock, uint32_t size);
void link_put(link_state *link, uint32_t value, uint32_t size);
void link_put_real(link_state *link, double value);
void link_close(link_state *link);

#endif
