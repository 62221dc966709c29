"""The gait assessment systems. Private."""
