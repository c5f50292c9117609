"""The server on loopback, and the pages that it serves: plain JavaScript, with no build."""
