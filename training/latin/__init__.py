"""Rebuilds models/latin.model."""
