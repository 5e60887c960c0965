"""Speed, memory and accuracy beside other tools, all in one run: `scripts/benchmark`."""
