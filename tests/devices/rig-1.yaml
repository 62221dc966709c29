version: 1
camera:
  kind: kinect
  delay_s: 0.06
  exposure_ms: 8.0
  white_balance_k: 4600
  webcam:
    index: 0
    delay_s: 0.06
    lens:
      width: 960
      height: 540
      fx: 525.0
      fy: 525.0
      cx: 480.0
      cy: 270.0
      distortion: [0.0, 0.0, 0.0, 0.0, 0.0]
    color_to_webcam:
      rotation:
      - [1.0, 0.0, 0.0]
      - [0.0, 1.0, 0.0]
      - [0.0, 0.0, 1.0]
      translation_m: [0.0, 0.0, 0.0]
    error_px: 0.2
treadmill: {kind: trackmaster, port: COM3, units: mph, baud: 4800, control: false}
limits: {max_speed_mps: 1.5, min_speed_mps: 0.22, acceleration_mps2: 0.15, stop_deceleration_mps2: 0.5,
  back_margin_m: 0.12, tracking_timeout_s: 1.0, stall_timeout_s: 0.5, operator_timeout_s: 3.0}
display: {monitor: 1, fullscreen: true, quality: auto, language: en, sound: true}
patch_size_m: [0.08, 0.03, 0.025]
shoe_length_m: 0.27
toe_to_patch_m: 0.115
region: {side_margin_m: 0.04, end_margin_m: 0.2, height_m: 0.75}
colours:
  left: {hue_deg: 356.7, hue_tolerance_deg: 30.0, min_saturation: 0.343, min_value: 0.247}
  right: {hue_deg: 133.7, hue_tolerance_deg: 30.0, min_saturation: 0.324, min_value: 0.216}
belt:
  color_to_world:
    rotation:
    - [-0.000840009357207149, 0.4679610983493276, -0.883748666090066]
    - [0.9999996468916739, 0.0003714299262699056, -0.0007538277905223814]
    - [-2.451137893213976e-05, -0.8837489872534514, -0.467961245112981]
    translation_m: [1.701545885964802, -0.04857902156954335, 1.050085697944028]
  length_m: 1.504955442456375
  width_m: 0.5484970771520485
  plane_error_m: 0.000992552784472832
  corner_error_m: 0.0006739313732539722
belt_edges:
  front_sides:
  - [38, 38, 38, 39, 39, 38, 38, 39, 38, 38, 38, 39, 39, 107, 109, 108, 108, 109,
    108, 108, 109, 108, 108, 108, 108]
  - [108, 108, 109, 108, 108, 108, 108, 109, 108, 109, 108, 108, 44, 38, 38, 38, 38,
    38, 39, 38, 38, 38, 38, 38, 39]
  back_sides:
  - [38, 38, 38, 38, 38, 39, 38, 38, 38, 38, 38, 38, 40, 107, 108, 108, 108, 108,
    108, 108, 108, 108, 108, 108, 109]
  - [108, 108, 109, 108, 108, 108, 108, 108, 108, 108, 109, 101, 40, 38, 38, 38, 38,
    38, 38, 38, 38, 38, 38, 38, 39]
  ends:
  - [38, 38, 39, 38, 39, 38, 38, 39, 38, 38, 39, 38, 39, 38, 49, 108, 108, 108, 108,
    108, 109, 108, 109, 108, 108]
  - [135, 127, 117, 108, 107, 107, 107, 107, 107, 108, 107, 99, 72, 47, 39, 38, 39,
    39, 39, 39, 39, 38, 39, 40, 39]
