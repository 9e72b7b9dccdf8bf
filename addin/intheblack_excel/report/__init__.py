"""The saved report."""
