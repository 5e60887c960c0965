/* Arm's MPS2 with a Cortex-M4 (AN386) or M7 (AN500), bare metal, as QEMU emulates it. */
#include <string.h>

#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define TIMER_CONTROL REGISTER(0x40000000u)
#define TIMER_VALUE REGISTER(0x40000004u)
#define TIMER_RELOAD REGISTER(0x40000008u)
#define UART_DATA REGISTER(0x40004000u)
#define UART_STATE REGISTER(0x40004004u)
#define UART_CONTROL REGISTER(0x40004008u)
#define UART_INTERRUPTS REGISTER(0x4000400Cu)
#define UART_DIVIDER REGISTER(0x40004010u)
#define INTERRUPT_ENABLE REGISTER(0xE000E100u)
#define INTERRUPT_UNPEND REGISTER(0xE000E280u)
#define RESET_CONTROL REGISTER(0xE000ED0Cu)
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88u)

#define SEND_FULL 1u
#define RECEIVE_FULL 2u
#define SEND_RECEIVE_AND_WAKE 11u
#define UART_RECEIVE_LINE 1u

extern uint8_t data_image[], data_start[], data_end[], bss_end[], stack_top[];
int main(void);
void board_start(void);

int board_read(void)
{
    /* Interrupts stay masked: one that is pending only ends the sleep. */
    while ((UART_STATE & RECEIVE_FULL) == 0u) {
        __asm__ volatile("wfi");
        UART_INTERRUPTS = RECEIVE_FULL;
        INTERRUPT_UNPEND = UART_RECEIVE_LINE;
    }
    return (int)(UART_DATA & 0xFFu);
}

void board_write(const uint8_t *bytes, size_t count)
{
    for (size_t k = 0u; k < count; k++) {
        while ((UART_STATE & SEND_FULL) != 0u) {
        }
        UART_DATA = bytes[k];
    }
}

/* 25 MHz. */
uint32_t board_ticks(void)
{
    return ~TIMER_VALUE;
}

static void reset(void)
{
    RESET_CONTROL = 0x05FA0004u;
    for (;;) {
    }
}

void board_start(void)
{
    COPROCESSOR_ACCESS = 0x00F00000u;
    __asm__ volatile("cpsid i\n dsb\n isb");
    (void)memcpy(data_start, data_image, (size_t)(data_end - data_start));
    (void)memset(data_end, 0, (size_t)(bss_end - data_end));
    TIMER_RELOAD = UINT32_MAX;
    TIMER_CONTROL = 1u;
    UART_DIVIDER = 217u; /* 115,200 baud */
    UART_CONTROL = SEND_RECEIVE_AND_WAKE;
    (void)UART_DATA; /* QEMU offers input only after a read. */
    INTERRUPT_ENABLE = UART_RECEIVE_LINE;
    (void)main();
    reset();
}

/* Every fault becomes a hard fault, which resets. */
__attribute__((used, section(".vectors"))) static const struct {
    uint8_t *stack;
    void (*handler[3])(void);
} vectors = {stack_top, {board_start, reset, reset}};
