"""Guess what an administrator would set for an unfamiliar roster. They see and edit the guesses."""
