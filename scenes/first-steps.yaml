version: 1
name: First steps
purpose: Get used to the belt and the screen, with a few low hurdles far apart.
setting: park
duration_s: 180
success_rate: 0.9
tasks:
- kind: hurdles
  level: 1
  max_level: 4
  height_of_leg: [0.03, 0.2]
  every_steps: [10, 6]
