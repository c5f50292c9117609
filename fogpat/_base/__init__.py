"""What every layer uses: errors, progress, words, text, whole files and DuckDB."""
