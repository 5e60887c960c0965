/*
 * What a program that tests the core needs of a board. A new board supplies these and calls main.
 */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

#define BOARD_END_OF_INPUT (-1)

/* Waits for a byte from the serial line. */
int board_read(void);

/* The bytes have been sent by the time that board_read next waits. */
void board_write(const uint8_t *bytes, size_t count);

/* A counter that rises with time and wraps, or always 0. */
uint32_t board_ticks(void);

#endif
