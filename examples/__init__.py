"""A worked example of each way to use checker on your own work."""
