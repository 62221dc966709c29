# The words on the patient's screen. To translate them, see docs/display.md.
version: 1
name: English
words:
  standing: Please stand still
  standing_hint: Both feet flat, side by side
  countdown: Get ready
  paused: Paused
  paused_camera: Waiting for the camera
  paused_belt: Waiting for the belt
  belt_still: Waiting for the belt
  stones: Step on the stones
  lines: Step on the lines
  narrow: Stay on the narrow path
  slalom: Follow the winding path
  metronome: Step to the beat
  remember_route: Remember this route
  choose_way: Step to the left or right
  targets: Step on ★, keep off ✖
  rest: Time for a rest
  rest_hint: Breathe easily
  keep_walking: Keep walking until the belt stops
  finished: Well done!
  walked: Distance
  time: Time
  successes: Successes
  good: Good!
  missed: Next time
  lost_left: Looking for your left foot
  lost_right: Looking for your right foot
  lost_both: Looking for your feet
  left_letter: L
  right_letter: R
