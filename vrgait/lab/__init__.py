"""The gait assessment systems. Private.

- `markers`: joint kinematics from coloured markers.
- `walkway`: several Kinects as one markerless system, which may also draw on `imu`.
- `imu`: inertial sensors.
- `agreement`: how well two systems agree.
"""
