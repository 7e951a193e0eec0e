"""Enclosures, three-valued comparison, directed rounding and convex minimisation."""
