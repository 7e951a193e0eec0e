"""Output only: terminal text, JSON, LaTeX, figures and certificates."""
