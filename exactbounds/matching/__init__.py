"""Instances, algorithms, their exact evaluation, and the search for hard instances."""
