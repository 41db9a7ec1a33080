"""The peeler."""
