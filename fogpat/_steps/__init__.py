"""The pipeline's steps, free of Prefect."""
