"""One module for each format that is written, and for each plot. Private."""
