version: 1
name: Evening street
purpose: Put it all together, with obstacles, surprises, a route and distractions at dusk.
setting: street
duration_s: 360
dusk: 0.7
distractors_per_minute: 10
tasks:
- kind: hurdles
- kind: route
  level: 2
- kind: puddles
  side: either
- kind: sudden
