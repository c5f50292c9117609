"""From a checked roster to the solver's problem: teams, levels, goal sets and rules as arrays."""
