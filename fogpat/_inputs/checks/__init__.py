"""What a roster must pass: the built-in gates, and an institution's own suite."""
