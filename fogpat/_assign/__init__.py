"""From problems to teams: the solver's, and the baselines that they are compared with."""
