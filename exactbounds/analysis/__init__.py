"""An algorithm on an instance: its exact ratio, an estimate of it, and the search for hard instances."""
