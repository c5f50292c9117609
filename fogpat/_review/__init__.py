"""Question a stored run, and change it by hand. Start at ``review.py``."""
