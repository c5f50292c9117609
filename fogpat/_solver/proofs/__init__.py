"""Prove bounds and conflicts, mostly with PuLP on HiGHS. Start at ``goal_program.py``."""
