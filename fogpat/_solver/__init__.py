"""The solver. It sees arrays, never files or tables; ``solve.py`` shows the whole method."""
