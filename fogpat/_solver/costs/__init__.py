"""What an assignment costs, in the one form that the search and the proofs both read."""
