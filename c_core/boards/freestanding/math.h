/* For a toolchain with no C library: all that the core uses of math.h. */
double sqrt(double x);
