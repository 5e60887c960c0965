/* The service's verbs. */
#ifndef SERVICE_VERBS_H
#define SERVICE_VERBS_H

#include <stdbool.h>

/* False if the verb is not one of these. */
bool obey_service(const char *verb);

#endif
