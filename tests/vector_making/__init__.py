"""Writes the conformance vectors. From `tests`: python -m vector_making FILE"""
