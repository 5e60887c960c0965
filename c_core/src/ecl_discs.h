/* Plane geometry: how much of the unit disc other discs leave uncovered. */
#ifndef ECL_DISCS_H
#define ECL_DISCS_H

/* In units of the Sun's radius. */
typedef struct {
    double radius;
    double distance;  /* of its centre from the Sun's */
    double sun_rim;   /* half the angle of the Sun's rim that it hides */
    double own_rim;   /* half the angle of its own rim that is on the Sun */
    double uncovered; /* the fraction of the Sun. Rounding may leave it just outside 0 to 1 */
} ecl_disc;

/* Makes a disc whose rim is `clearance` short of the Sun's centre. */
void ecl_place_disc(ecl_disc *disc, double radius, double clearance);

/* The same fraction. `angle` is that at the Sun's centre from the centre of `a` to that of `b`. */
double ecl_uncovered_by_two(const ecl_disc *a, const ecl_disc *b, double angle);

#endif
