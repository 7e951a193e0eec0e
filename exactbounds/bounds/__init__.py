"""One module per quantity. Nothing here sees a printed value."""
