"""Small synthetic rosters and their configs. The app offers those in folders as recipes."""
