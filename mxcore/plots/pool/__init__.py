"""The channel pool in pictures."""
