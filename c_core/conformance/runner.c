/*
 * Serves the conformance protocol (docs/testing/conformance.md) on any board. To serve navigation
 * and the service too, define RUNNER_LAYERS and link the folder `layers`.
 */
#include "predictor_verbs.h"
#include "words.h"

#ifdef RUNNER_LAYERS
#include "layers/navigation_verbs.h"
#include "layers/service_verbs.h"
#endif

static bool obey(const char *verb)
{
#ifdef RUNNER_LAYERS
    if (obey_navigation(verb) || obey_service(verb)) {
        return true;
    }
#endif
    return obey_predictor(verb);
}

int main(void)
{
    char word[WORD_SIZE];

#ifdef RUNNER_LAYERS
    write_text("has navigation and the service\n");
#endif
    write_text("ready 1\n");
    while (read_word(word) && !is_word(word, "quit")) {
        if (!obey(word)) {
            write_text("unknown command\n");
            return 1;
        }
    }
    return 0;
}
