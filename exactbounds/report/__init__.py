"""Terminal text, JSON, LaTeX, figures and certificates, and the reading of a manuscript."""
