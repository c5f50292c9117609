"""From an institution's database to a table of text. Start at ``read.py``."""
