"""What the paper prints, its claims, and the runner that gives each a verdict."""
