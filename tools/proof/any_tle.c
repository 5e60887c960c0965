/* For Eva: every call of ecl_read_tle that its header allows. */
#include <__fc_builtin.h>
#include <stdlib.h>

#include "ecl_navigation.h"

#define LINE_LENGTH 69

/* Any text, in a block of exactly its size. Under 69 bytes, the last is a NUL. */
static char *any_line(int size)
{
    char *line = malloc((size_t)size);

    Frama_C_make_unknown(line, (size_t)size);
    if (size < LINE_LENGTH) {
        line[size - 1] = '\0';
    }
    return line;
}

int main(void)
{
    const int32_t leap_seconds = Frama_C_interval(INT32_MIN, INT32_MAX);
    const char *whole1 = any_line(LINE_LENGTH);
    const char *whole2 = any_line(LINE_LENGTH);
    ecl_elements elements;

    for (int size = 1; size < LINE_LENGTH; size++) {
        char *cut = any_line(size);
        /* No byte of this may be read, so it stands for every second line. */
        const char *unreadable = &cut[size];

        (void)ecl_read_tle(cut, unreadable, leap_seconds, &elements);
        (void)ecl_read_tle(whole1, cut, leap_seconds, &elements);
        free(cut);
    }
    (void)ecl_read_tle(NULL, whole2, leap_seconds, &elements);
    (void)ecl_read_tle(whole1, NULL, leap_seconds, &elements);
    (void)ecl_read_tle(whole1, whole2, leap_seconds, NULL);
    if (ecl_read_tle(whole1, whole2, leap_seconds, &elements) == ECL_OK) {
        Frama_C_show_each_accepted();
    }
    return 0;
}
