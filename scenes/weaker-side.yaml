version: 1
name: Weaker side
purpose: Train lift and even steps on the affected side, as after a stroke.
setting: street
duration_s: 300
tasks:
- kind: hurdles
  side: affected  # from the patient's record; left or right also do
  level: 2
- kind: puddles
  side: affected
  level: 2
- kind: stones
  level: 2
  steps: 10
  irregularity: 0  # evenly spaced stones ask for steps of equal length
