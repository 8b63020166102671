"""Pictures of whole designs: side by side, and as a report."""
