#include "verbs.h"

#include <string.h>

#include "words.h"

#define TWO_TO_THE_32 4294967296.0

static struct {
    uint32_t calls;
    uint32_t worst_ticks;
    uint64_t total_ticks;
} cost;

bool obey_one_of(const command *commands, size_t count, const char *verb)
{
    for (size_t k = 0u; k < count; k++) {
        if (is_word(verb, commands[k].verb)) {
            commands[k].obey();
            return true;
        }
    }
    return false;
}

void note_cost(uint32_t ticks)
{
    cost.calls++;
    cost.total_ticks += ticks;
    cost.worst_ticks = (ticks > cost.worst_ticks) ? ticks : cost.worst_ticks;
}

void forget_cost(void)
{
    (void)memset(&cost, 0, sizeof cost);
}

void write_cost(void)
{
    write_text("ticks");
    write_integer((int32_t)cost.calls);
    write_real((double)cost.worst_ticks);
    write_real(((double)(uint32_t)(cost.total_ticks >> 32u) * TWO_TO_THE_32) +
               (double)(uint32_t)cost.total_ticks);
    write_text("\n");
    write_status(ECL_OK);
}

void write_status(ecl_status status)
{
    write_text("status");
    write_integer(status);
    write_text("\n");
}

void read_state(ecl_state *state)
{
    state->time = read_real();
    read_vector(state->position);
    read_vector(state->velocity);
}

static void write_span(const char *verb, double from, double to, bool cut_start, bool cut_end)
{
    write_text(verb);
    write_real(from);
    write_real(to);
    write_integer(cut_start);
    write_integer(cut_end);
}

void write_event(const ecl_event *event)
{
    write_span("event", event->start, event->end, event->clipped_start, event->clipped_end);
    write_integer((int32_t)event->body);
    write_integer((int32_t)event->kind);
    write_text("\n");
}

void write_eclipse(const ecl_eclipse *whole)
{
    write_span("eclipse", whole->start, whole->end, whole->clipped_start, whole->clipped_end);
    write_real(whole->min_illumination);
    write_real(whole->dark_equivalent_s);
    write_text("\n");
}

void write_outlook(const ecl_outlook *outlook)
{
    write_text("outlook");
    write_integer(outlook->in_eclipse);
    write_integer(outlook->in_umbra);
    write_integer(outlook->entry_known);
    write_integer(outlook->exit_known);
    write_real(outlook->to_entry_s);
    write_real(outlook->to_exit_s);
    write_real(outlook->longest_s);
    write_text("\n");
}
