"""What runs under every page: the visit, jobs, and the server."""
