"""From a manuscript's source to its visible text and its mathematics."""
