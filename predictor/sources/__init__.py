"""What `read` gives and `predict` takes. Each kind is one file that implements `source.Source`."""
