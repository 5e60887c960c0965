"""The library in the forms that other tools take in. Private."""
