/* Finds, in time order, every crossing of a boundary in one substep. */
#ifndef ECL_SEARCH_H
#define ECL_SEARCH_H

#include "ecl.h"

/* Drops what is known of the spacecraft's place: at the start, and when the trajectory jumps. */
void ecl_search_forget(ecl_search *search);

void ecl_search_begin(ecl_search *search, ecl_body centre, const ecl_arc *arc, double start,
                      double end);

/* Ends the substep at `time`, with nothing more to find. */
void ecl_search_cut(ecl_search *search, double time);

/* The earliest edge that is certain and not yet dropped, or NULL. */
const ecl_edge *ecl_search_edge(const ecl_search *search);
void ecl_search_drop_edge(ecl_search *search);

bool ecl_search_has_work(const ecl_search *search);

/* One slice, with at most one geometry for each body. Call it only when no edge waits. */
void ecl_search_work(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc);

#endif
