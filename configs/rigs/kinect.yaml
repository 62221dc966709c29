# A Kinect v2, and a treadmill that is worked from its own panel. Its speed comes from the feet.
# Copy this to rig.yaml in the data folder (`vrgait doctor` prints where), then calibrate.
version: 1
camera:
  kind: kinect
display:
  monitor: 2  # the patient's screen
