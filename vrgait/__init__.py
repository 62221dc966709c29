"""Virtual-reality treadmill training."""
