"""From teams to a run's audited rows, in SQL and in memory. No file is involved."""
