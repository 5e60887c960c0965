/* What the predictor's runner shares with that of the other two layers. */
#ifndef RUNNER_H
#define RUNNER_H

#include "board.h"
#include "ecl.h"

/* Times one call into the library. */
#define METERED(statement)                                                                         \
    do {                                                                                           \
        const uint32_t began = board_ticks();                                                      \
        statement;                                                                                 \
        note_cost(board_ticks() - began);                                                          \
    } while (false)

enum { EPHEMERIS, GRAVITY, STATES, TABLES };

typedef struct {
    const char *verb;
    void (*obey)(void);
} command;

/* False if the verb is none of theirs. */
bool obey_one_of(const command *commands, size_t count, const char *verb);

void note_cost(uint32_t ticks);
void write_status(ecl_status status);
void read_state(ecl_state *state);
void write_eclipse(const ecl_eclipse *eclipse);
void write_outlook(const ecl_outlook *outlook);

/* As the verbs since `begin` have left them. */
ecl_table table_in(uint32_t slot);
const ecl_request *request_so_far(void);

#endif
