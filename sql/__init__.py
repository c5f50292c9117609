"""Migrations, audit queries and the queries that outputs read."""
