"""What a comment asks for, and the number or table that it binds."""
