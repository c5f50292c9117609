"""The review board: a page, and the server on loopback that answers it."""
