"""One module for each format that is read. Private. Start with `orbit_file.py`."""
