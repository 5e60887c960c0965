"""Authorities that share no code with the product, and helpers for the tests."""
