"""Writes frames into a recording through the RealSense SDK's own software device."""

import time

import numpy as np
import pyrealsense2 as rs


def _stream(lens, kind, layout, size, uid):
    intrinsics = rs.intrinsics()
    intrinsics.width, intrinsics.height = lens.width, lens.height
    intrinsics.fx, intrinsics.fy, intrinsics.ppx, intrinsics.ppy = (
        lens.fx,
        lens.fy,
        lens.cx,
        lens.cy,
    )
    intrinsics.model, intrinsics.coeffs = rs.distortion.brown_conrady, list(lens.distortion)
    stream = rs.video_stream()
    stream.type, stream.fmt, stream.bpp, stream.uid = kind, layout, size, uid
    stream.width, stream.height, stream.fps, stream.index = lens.width, lens.height, 30, 0
    stream.intrinsics = intrinsics
    return stream


def write_recording(path, model, frames, start_s=4294.5, pause_s=0.0):
    """The camera's 32-bit clock wraps half a second in. Playback keeps the pace of the writing."""
    device = rs.software_device()
    depth, color = device.add_sensor("Stereo Module"), device.add_sensor("RGB Camera")
    depth_profile = depth.add_video_stream(
        _stream(model.depth, rs.stream.depth, rs.format.z16, 2, 0)
    )
    color_profile = color.add_video_stream(
        _stream(model.color, rs.stream.color, rs.format.bgr8, 3, 1)
    )
    depth.add_read_only_option(rs.option.depth_units, model.depth.unit_m)
    pose = rs.extrinsics()
    pose.rotation = model.depth_to_color.rigid.rotation.T.ravel().tolist()
    pose.translation = list(model.depth_to_color.translation_m)
    depth_profile.register_extrinsics_to(color_profile, pose)
    recorder = rs.recorder(str(path), device, False)
    pairs = ((depth, depth_profile), (color, color_profile))
    for sensor, profile in pairs:
        sensor.open(profile)
        sensor.start(lambda frame: None)
    for number, frame in enumerate(frames):
        shots = ((frame.depth, frame.depth_time_s), (frame.color, frame.color_time_s))
        for (sensor, profile), (image, time_s) in zip(pairs, shots, strict=True):
            shot = rs.software_video_frame()
            shot.stride, shot.bpp = image.strides[0], image.strides[1]
            shot.pixels = np.ascontiguousarray(image)
            shot.timestamp, shot.frame_number = 1e3 * ((start_s + time_s) % (2**32 / 1e6)), number
            shot.domain = rs.timestamp_domain.hardware_clock
            shot.profile, shot.depth_units = profile.as_video_stream_profile(), model.depth.unit_m
            sensor.on_video_frame(shot)
        time.sleep(pause_s)
    for sensor, _ in pairs:
        sensor.stop()
        sensor.close()
    del recorder
