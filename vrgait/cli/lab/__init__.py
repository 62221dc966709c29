"""Gait assessment systems, and comparison between systems."""
