/*
 * The board's own seconds, by which the application notices that cycle packets have stopped.
 * Write this in place of default_timer.c, with which no second ever passes.
 */
#ifndef TIMER_H
#define TIMER_H

#include <stdbool.h>

/* Waits until port_receive would not. Returns sooner, with true, once in every second. */
bool timer_wait(void);

#endif
