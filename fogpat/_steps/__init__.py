"""The pipeline's steps, free of Prefect. Each takes values and returns a frozen value.

``flows/annual.py`` wires them all. ``whatif.py`` runs those that store nothing.
"""
