/* The predictor's verbs. Those of the later layers use its tables and burns. */
#ifndef PREDICTOR_VERBS_H
#define PREDICTOR_VERBS_H

#include "ecl.h"

enum { EPHEMERIS, GRAVITY, STATES, TABLES };

/* False if the verb is not one of these. */
bool obey_predictor(const char *verb);

/* As the verbs since `begin` have left them. */
ecl_table table_in(uint32_t slot);
const ecl_request *request_so_far(void);

#endif
