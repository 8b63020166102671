"""A folder for each page. The scripts in pages/ wire these parts together."""
