version: 1
name: Find the way
purpose: Hold a route in mind while stepping over obstacles, for memory and divided attention.
setting: park
duration_s: 300
distractors_per_minute: 3
tasks:
- kind: route
  level: 2
  turns: [1, 7]
- kind: hurdles
