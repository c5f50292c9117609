"""``fogpat init``: guess what an administrator would set for a roster, and write it as a config."""
