#include "harness.h"

int main(void)
{
    run_tests();
    return report_checks();
}
