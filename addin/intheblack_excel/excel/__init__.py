"""The add-in itself: its VBA and ribbon, building and installing it, and what Excel calls in Python."""
