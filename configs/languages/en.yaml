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
  rest: Time for a rest
  rest_hint: Breathe easily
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
