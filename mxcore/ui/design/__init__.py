"""The widgets of the Design, Wiring and Compare pages."""
