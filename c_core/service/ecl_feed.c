#include "ecl_feed.h"

#include "../navigation/ecl_estimate_propagator.h"
#include "../src/ecl_math.h"
#include "ecl_course.h"
#include "ecl_orbit.h"
#include "ecl_states.h"

/* s. At most a third of a radian on any orbit that SGP4 takes. */
#define SAMPLE_STEP 240.0

ecl_status ecl_feed_start(ecl_feed *feed, const ecl_kept *kept, ecl_request *request)
{
    const ecl_orbit *orbit = &kept->orbit;
    ecl_status status = ECL_OK;

    (void)memset(feed, 0, sizeof *feed);
    request->motion = ECL_MOTION_SAMPLES;
    if (orbit->source == ECL_FROM_FIXES) {
        ecl_request_flight(request, &kept->mission.dynamics, &orbit->estimate);
    } else if (orbit->source == ECL_FROM_ELEMENTS) {
        request->stop = ecl_min(request->stop, ecl_elements_end(kept));
        const double steps = (request->stop - request->start) / SAMPLE_STEP;
        feed->start = request->start - SAMPLE_STEP;
        request->sample_count = (uint32_t)steps + ECL_WINDOW;
    } else {
        uint32_t count;
        status = ecl_find_samples(orbit, request->start, &feed->next, &count);
        request->sample_count = count - feed->next;
    }
    return status;
}

void ecl_feed_work(ecl_feed *feed, const ecl_kept *kept, ecl_course *course)
{
    const ecl_orbit *orbit = &kept->orbit;

    if (feed->has_run_out) {
        /* The last sample stands again. */
    } else if (orbit->source == ECL_FROM_ELEMENTS) {
        const double time = feed->start + ((double)feed->next * SAMPLE_STEP);
        feed->has_run_out = ecl_course_work(course, kept, time, &feed->has_sample) != ECL_OK;
        if (feed->has_sample) {
            feed->sample.state = course->place.state;
        }
    } else {
        uint32_t remaining;
        (void)ecl_read_samples(orbit->states, orbit->states_centre, feed->next, &feed->sample, 1u,
                               &remaining);
        feed->has_sample = remaining > 0u;
        feed->has_run_out = !feed->has_sample;
    }
    feed->next += feed->has_sample ? 1u : 0u;
    /* After a decay or a damaged record, empty segments end the schedule where the samples do. */
    if (feed->has_run_out) {
        feed->sample.starts_segment = true;
        feed->has_sample = true;
    }
}
