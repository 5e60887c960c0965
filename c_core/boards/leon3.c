/*
 * A LEON3, bare metal, as QEMU's leon3_generic emulates it. Build with -mflat, which needs no
 * handlers for register windows. There is no C library, so what the core needs of one is here.
 */
#include <math.h>
#include <string.h>

#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART_DATA REGISTER(0x80000100u)
#define UART_STATUS REGISTER(0x80000104u)
#define UART_CONTROL REGISTER(0x80000108u)
#define TIMER_RELOAD REGISTER(0x80000314u)
#define TIMER_CONTROL REGISTER(0x80000318u)
#define DATA_READY 1u
#define SEND_EMPTY 4u

int main(void);
void board_start(void);

/* Turns the floating-point unit on, sets the stack, and halts when main returns. */
__asm__(".section .start, \"ax\"\n"
        ".global _start\n"
        "_start: set 0x1F80, %g1\n wr %g1, %psr\n nop\n nop\n nop\n"
        "set stack_top - 96, %sp\n call board_start\n nop\n ta 0\n"
        ".text");

extern uint8_t bss_start[], bss_end[];

void board_start(void)
{
    (void)memset(bss_start, 0, (size_t)(bss_end - bss_start));
    UART_CONTROL = 3u;
    /* QEMU refills the UART's queue only when something wakes it, so keep a timer repeating. */
    TIMER_RELOAD = 1000u;
    TIMER_CONTROL = 7u;
    (void)main();
}

int board_read(void)
{
    while ((UART_STATUS & DATA_READY) == 0u) {
    }
    return (int)(UART_DATA & 0xFFu);
}

void board_write(const uint8_t *bytes, size_t count)
{
    for (size_t k = 0u; k < count; k++) {
        while ((UART_STATUS & SEND_EMPTY) == 0u) {
        }
        UART_DATA = bytes[k];
    }
}

uint32_t board_ticks(void)
{
    return 0u;
}

void *memcpy(void *to, const void *from, size_t size)
{
    for (size_t k = 0u; k < size; k++) {
        ((volatile uint8_t *)to)[k] = ((const uint8_t *)from)[k];
    }
    return to;
}

void *memset(void *to, int value, size_t size)
{
    for (size_t k = 0u; k < size; k++) {
        ((volatile uint8_t *)to)[k] = (uint8_t)value;
    }
    return to;
}

double sqrt(double x)
{
    __asm__("fsqrtd %0, %0" : "+f"(x));
    return x;
}
