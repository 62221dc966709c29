"""A simulated walkway with known truth: a body, six Kinects, a room and inertial sensors."""
