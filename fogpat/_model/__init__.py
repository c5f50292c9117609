"""From a checked roster to the arrays that the solver sees, and back."""
