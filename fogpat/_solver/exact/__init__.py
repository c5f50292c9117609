"""Easier problems that can be solved exactly. Each gives a bound, and teams to start from."""
