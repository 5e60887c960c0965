#include "flight.h"
#include "nvm.h"
#include "port.h"
#include "timer.h"

int main(void)
{
    static flight app;
    uint8_t byte;

    if (nvm_size() < NVM_LEAST) {
        return 1;
    }
    flight_start(&app);
    for (;;) {
        if (timer_wait()) {
            flight_second(&app);
        } else if (port_receive(&byte)) {
            flight_receive(&app, byte);
        } else {
            return 0;
        }
    }
}
