"""Inertial sensors: orientation, sensor-to-segment calibration and joint angles."""
