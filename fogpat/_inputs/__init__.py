"""Read rosters, rules and earlier assignments as people save them, and check them."""
