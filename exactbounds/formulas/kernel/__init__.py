"""Proved relations as goals for Coq's Interval, so that Coq's kernel can confirm them."""
