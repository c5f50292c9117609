"""What a run shows: its verdict, its exports and its report."""
