version: 1
name: Misty forest
purpose: Plan steps with little to see, in fog and failing light.
setting: forest
duration_s: 300
fog: 0.6
dusk: 0.4
distractors_per_minute: 3
tasks:
- kind: hurdles
  side: either
- kind: puddles
- kind: narrow
  steps: 10
