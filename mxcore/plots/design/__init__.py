"""Pictures of designs, and the report that holds them."""
