"""The model that reads tick boxes and printed choices."""
