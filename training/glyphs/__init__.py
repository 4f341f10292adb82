"""Turns stroke data and fonts from registry packages into pen templates."""
