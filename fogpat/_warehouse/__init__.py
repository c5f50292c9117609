"""The DuckDB warehouse: its format, its lock, and the runs in it."""
