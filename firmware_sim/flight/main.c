#include "flight.h"
#include "port.h"

int main(void)
{
    static flight app;
    storage *kept = port_storage(sizeof(storage));
    uint8_t byte;

    if (kept == NULL) {
        return 1;
    }
    flight_start(&app, kept);
    while (port_receive(&byte)) {
        flight_receive(&app, byte);
    }
    return 0;
}
