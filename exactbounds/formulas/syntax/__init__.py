"""Text or LaTeX to a tree, and a tree back to plain text."""
