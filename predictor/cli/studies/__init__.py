"""One module for each study: its options, its table and its plot."""
