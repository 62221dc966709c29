"""A simulated walker, camera and treadmill behind the device interfaces. Private."""
