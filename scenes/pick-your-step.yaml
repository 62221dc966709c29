version: 1
name: Pick your step
purpose: Step on one thing and keep off another, for attention and holding back a step.
setting: park
duration_s: 240
distractors_per_minute: 6
tasks:
- kind: targets
  hazard_share: 0.35
