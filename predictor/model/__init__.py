"""The nouns: time, sources of motion, options, schedules and errors. Private."""
