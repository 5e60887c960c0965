"""Describes the installed interface as facts, so that later code can be held to a release's."""
