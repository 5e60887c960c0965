"""Showing a run: its page, its chart and its events in words."""
