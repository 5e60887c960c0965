/* What the verbs of every layer share: their dispatch, their timing and the library's types. */
#ifndef VERBS_H
#define VERBS_H

#include "board.h"
#include "ecl.h"

/* Times one call into the library. */
#define METERED(statement)                                                                         \
    do {                                                                                           \
        const uint32_t began = board_ticks();                                                      \
        statement;                                                                                 \
        note_cost(board_ticks() - began);                                                          \
    } while (false)

typedef struct {
    const char *verb;
    void (*obey)(void);
} command;

/* False if the verb is none of theirs. */
bool obey_one_of(const command *commands, size_t count, const char *verb);

void note_cost(uint32_t ticks);
void forget_cost(void);

/* Not needed for conformance: the calls that were timed, and their worst and total ticks. */
void write_cost(void);

void write_status(ecl_status status);
void read_state(ecl_state *state);
void write_event(const ecl_event *event);
void write_eclipse(const ecl_eclipse *eclipse);
void write_outlook(const ecl_outlook *outlook);

#endif
