"""``fogpat app``: what its set-up page is told, and what it may ask. Start at ``app.py``."""
