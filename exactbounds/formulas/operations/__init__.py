"""The operations that a formula may use."""
