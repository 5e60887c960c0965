"""The conformance vectors, their runner and the targets. Private; the protocol is public."""
