"""What a config can say, how it is loaded, and the limits on what it may ask."""
