# Translated by a language model: have a native speaker read it before patients do.
version: 1
name: Deutsch
words:
  standing: Bitte still stehen
  standing_hint: Beide Füße flach nebeneinander
  countdown: Gleich geht es los
  paused: Pause
  paused_camera: Wir warten auf die Kamera
  paused_belt: Wir warten auf das Laufband
  belt_still: Wir warten auf das Laufband
  stones: Treten Sie auf die Steine
  lines: Treten Sie auf die Linien
  narrow: Bleiben Sie auf dem schmalen Weg
  slalom: Folgen Sie den Kurven
  metronome: Gehen Sie im Takt
  remember_route: Merken Sie sich den Weg
  choose_way: Gehen Sie nach links oder rechts
  targets: Auf ★ treten, ✖ meiden
  rest: Zeit zum Ausruhen
  rest_hint: Atmen Sie ruhig durch
  keep_walking: Gehen Sie weiter, bis das Band steht
  finished: Gut gemacht!
  walked: Strecke
  time: Zeit
  successes: Erfolge
  good: Gut!
  missed: Nächstes Mal
  lost_left: Wir suchen Ihren linken Fuß
  lost_right: Wir suchen Ihren rechten Fuß
  lost_both: Wir suchen Ihre Füße
  left_letter: L
  right_letter: R
