"""One module for each kind of `eclipse-predictor export`."""
