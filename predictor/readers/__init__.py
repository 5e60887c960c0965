"""One module for each format that is read. Private. Start with `registry.py`."""
