"""Instances, their files and families, the algorithms, and their exact evaluation."""
