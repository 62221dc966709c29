"""Cameras, treadmills and inertial sensors, real and recorded alike. Private."""
