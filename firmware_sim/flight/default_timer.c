/* timer.h for a port with no timer. Leave this file out if it has one. */
#include "timer.h"

bool timer_wait(void)
{
    return false;
}
