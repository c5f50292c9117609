"""What the review board's page is told, and what it may ask. The page is in ``_web/board/``."""
