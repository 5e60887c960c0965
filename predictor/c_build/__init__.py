"""Finding the C sources, and compiling them for this machine and for others."""
