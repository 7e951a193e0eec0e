"""Values, signs, limits and decisions, for any declared operation."""
