"""Find good teams fast, in loops compiled by Numba. It proves nothing. Start at ``search.py``."""
