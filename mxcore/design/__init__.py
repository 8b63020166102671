"""The search for a grouping that suits given circuits."""
