"""From a file of any kind to a table of text. Start at ``read.py``."""
