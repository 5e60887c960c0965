#include "ecl.h"

const char *ecl_status_text(ecl_status status)
{
    switch (status) {
    case ECL_OK:
        return "success";
    case ECL_WARNING_ROUGH_SAMPLES:
        return "the samples are coarse or uneven: interpolation may be over 200 m off";
    case ECL_WARNING_FALLBACK:
        return "a built-in model stood in for a table";
    case ECL_WARNING_IMPACT:
        return "the spacecraft hits a body";
    case ECL_WARNING_REENTRY:
        return "the spacecraft re-enters the atmosphere";
    case ECL_WARNING_BUFFER_FULL:
        return "the event buffer is full";
    case ECL_WARNING_SAMPLES_END:
        return "the samples end, or have a gap, before the span does";
    case ECL_WARNING_SLICE_LIMIT:
        return "the limit on slices was reached";
    case ECL_WARNING_TOO_LOW:
        return "the spacecraft is too low for the shadow model";
    case ECL_ERROR_ARGUMENT:
        return "an argument is missing or not one of its allowed values";
    case ECL_ERROR_NOT_FINITE:
        return "a number is NaN or infinite";
    case ECL_ERROR_OUT_OF_RANGE:
        return "a number is outside its allowed range";
    case ECL_ERROR_CENTRE:
        return "the centre is neither the Earth nor the Moon";
    case ECL_ERROR_ZERO_POSITION:
        return "the position is zero";
    case ECL_ERROR_INSIDE_BODY:
        return "the position is inside the Earth or the Moon";
    case ECL_ERROR_SPAN:
        return "the span is empty, or starts before the state";
    case ECL_ERROR_STEP_TOO_LONG:
        return "the step is too long for the orbit";
    case ECL_ERROR_BURNS:
        return "the burns are too many, too large, out of order or without a frame";
    case ECL_ERROR_EPHEMERIS_SPAN:
        return "the span is not covered by the ephemeris";
    case ECL_ERROR_TABLE_FORMAT:
        return "a table is missing, cut short or of the wrong kind";
    case ECL_ERROR_TABLE_VERSION:
        return "a table has an unknown format version";
    case ECL_ERROR_TABLE_CHECKSUM:
        return "a table is corrupt: its checksum is wrong";
    case ECL_ERROR_TABLE_CONTENT:
        return "a table holds impossible values, or is for the other body";
    case ECL_ERROR_TIME_ORDER:
        return "samples or points are not in time order";
    case ECL_ERROR_SAMPLES_SPARSE:
        return "the samples are too sparse to interpolate";
    case ECL_ERROR_SAMPLES_START:
        return "the samples do not cover the start of the span";
    case ECL_ERROR_ENDED_BEFORE_START:
        return "an impact, re-entry or limit ended the prediction before its start";
    case ECL_ERROR_NO_SCHEDULE:
        return "no prediction has finished yet";
    case ECL_ERROR_OUTSIDE_SCHEDULE:
        return "the time is outside the schedule";
    case ECL_ERROR_SUPERSEDED:
        return "a newer prediction has taken over the schedule";
    case ECL_ERROR_MEMORY:
        return "working memory is corrupt or was never initialised";
    case ECL_ERROR_LEFT_OUT:
        return "what is asked for was left out of this build";
    case ECL_ERROR_OUTSIDE_WINDOW:
        return "the time is outside the mission's window";
    case ECL_ERROR_ELEMENTS:
        return "the elements are malformed, or are not for SGP4";
    case ECL_ERROR_DEEP_SPACE:
        return "the elements are for deep space: uplink a table of states";
    case ECL_ERROR_DECAYED:
        return "the orbit has decayed";
    case ECL_ERROR_NO_LOCK:
        return "the fix is of no possible orbit: the receiver has no lock";
    case ECL_ERROR_BUSY:
        return "the fix came too soon after the last, and was not used";
    case ECL_ERROR_NO_ORBIT:
        return "the orbit is not known at this time";
    case ECL_ERROR_RECORD:
        return "the saved record is damaged, or of an unknown version";
    default:
        return "unknown status";
    }
}
