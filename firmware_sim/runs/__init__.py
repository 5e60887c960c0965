"""Flying a scenario: the loop, campaigns, scoring and recordings."""
