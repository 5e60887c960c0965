"""From a source of motion to a schedule, on either engine. Private. Start with `api.py`."""
