"""The line network: it reads a run of strokes without cuts."""
