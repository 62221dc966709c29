# A RealSense, and a Trackmaster whose speed is read over its serial port.
# Copy this to rig.yaml in the data folder (`vrgait doctor` prints where), then calibrate.
version: 1
camera:
  kind: realsense
  exposure_ms: 8
  white_balance_k: 4600
treadmill:
  kind: trackmaster
  port: COM3      # on Linux, such as /dev/ttyUSB0
  units: mph      # or kmh: what the treadmill itself is set to
  control: false  # read docs/safety.md, and make its checks, before you change this
limits:
  max_speed_mps: 1.2
