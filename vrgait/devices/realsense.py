"""Intel RealSense depth cameras, live and from their recordings, through pyrealsense2."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from vrgait.core.arrays import Image
from vrgait.core.camera import CameraModel, DepthLens, Extrinsics, Frame, Lens
from vrgait.core.errors import DeviceError, InputError, require
from vrgait.core.geometry import Rigid
from vrgait.devices.live import LiveCamera, Pairer, Shot
from vrgait.formats.ascii_path import ascii_stand_in
from vrgait.store.rig import CameraSettings
from vrgait.tracking.lens_fit import fit_lens

_RATE_HZ = 30
# Colour and depth sizes, best first. The last is all that a USB 2 port carries.
_SIZES = (((1280, 720), (848, 480)), ((1280, 720), (640, 480)), ((640, 480), (640, 480)))
_TO_BGR = {"rgb8": cv2.COLOR_RGB2BGR, "rgba8": cv2.COLOR_RGBA2BGR, "bgra8": cv2.COLOR_BGRA2BGR}
_MEND = "Plug it straight into a USB 3 port, and close other programs that use it."
_RECORDING_STALL_S = 60.0


def _sdk() -> Any:
    return require("pyrealsense2", "realsense")


def _context() -> Any:
    return _sdk().context('{"dds": false}')  # or it would search the network for cameras


def attached_realsenses() -> list[str]:
    try:
        return [d.get_info(_sdk().camera_info.name) for d in _context().query_devices()]
    except RuntimeError as error:
        raise DeviceError(f"The RealSense driver cannot reach USB ({error}).") from error


def _lens(intrinsics: Any) -> Lens:
    i = intrinsics
    if not any(i.coeffs):
        return Lens(width=i.width, height=i.height, fx=i.fx, fy=i.fy, cx=i.ppx, cy=i.ppy)
    # The SDK has several models of distortion, so fit ours to whichever this is.
    grid = np.mgrid[0 : i.width - 1 : 24j, 0 : i.height - 1 : 16j].reshape(2, -1).T
    rays = [_sdk().rs2_deproject_pixel_to_point(i, pixel, 1.0) for pixel in grid.tolist()]
    return fit_lens(np.array(rays), grid, (i.width, i.height), own_frame=True)[0]


def _picture(frame: Any) -> Image:
    """A copy, since the SDK has few buffers and wants them back."""
    data, layout = np.asarray(frame.get_data()), frame.get_profile().format().name
    if layout == "yuyv":
        pairs = data.view(np.uint8).reshape(frame.get_height(), -1, 2)
        return cv2.cvtColor(pairs, cv2.COLOR_YUV2BGR_YUYV)
    return cv2.cvtColor(data, _TO_BGR[layout]) if layout in _TO_BGR else data.copy()


def _mid_exposure_s(frame: Any) -> float:
    """A frame is stamped at read-out; its metadata, if any, say when it was exposed."""
    keys = _sdk().frame_metadata_value
    time_s = float(frame.get_timestamp()) / 1e3
    if all(map(frame.supports_frame_metadata, (keys.frame_timestamp, keys.sensor_timestamp))):
        read_us, exposed_us = map(
            frame.get_frame_metadata, (keys.frame_timestamp, keys.sensor_timestamp)
        )
        if 0 <= read_us - exposed_us < 100_000:
            time_s -= (read_us - exposed_us) / 1e6
    return time_s


def fix_colour(sensor: Any, settings: CameraSettings) -> None:
    """Fixes exposure and white balance, so that a patch keeps its colour and its frame rate."""
    option = _sdk().option
    wanted = {
        option.enable_auto_exposure: 0,
        option.auto_exposure_priority: 0,
        option.exposure: settings.exposure_ms * 10,  # in steps of 100 microseconds
        option.gain: settings.gain,
        option.enable_auto_white_balance: 0,
        option.white_balance: settings.white_balance_k,
    }
    for key, value in wanted.items():
        if value is not None and sensor.supports(key) and not sensor.is_option_read_only(key):
            span = sensor.get_option_range(key)
            steps = round((min(max(value, span.min), span.max) - span.min) / (span.step or 1))
            sensor.set_option(key, span.min + steps * (span.step or 1))


class _Pipeline:
    """A started pipeline, live or on a file."""

    def __init__(self, pipeline: Any, profile: Any, clock: Callable[[], float]) -> None:
        self._pipeline, self._profile, self._clock = pipeline, profile, clock
        self._color, self._depth = (
            profile.get_stream(stream).as_video_stream_profile()
            for stream in (_sdk().stream.color, _sdk().stream.depth)
        )
        self._pairer = Pairer(max(self._color.fps(), self._depth.fps(), 1))

    @property
    def dropped(self) -> int:
        return self._pairer.dropped

    def take(self, timeout_s: float) -> tuple[Shot, Shot] | None:
        # The SDK's own sets may repeat a picture, or hold a stale partner.
        until_s = self._clock() + timeout_s
        while (left_s := until_s - self._clock()) > 0:
            try:
                came, frames = self._pipeline.try_wait_for_frames(math.ceil(1e3 * left_s))
            except RuntimeError:  # unplugged
                time.sleep(min(left_s, 0.1))
                return None
            if not came:
                return None
            arrival_s = self._clock()
            if color := frames.get_color_frame():
                self._pairer.add("color", Shot(_mid_exposure_s(color), arrival_s, _picture(color)))
            if depth := frames.get_depth_frame():
                self._pairer.add("depth", Shot(_mid_exposure_s(depth), arrival_s, _picture(depth)))
            if pair := self._pairer.take(0):
                return pair
        return None

    def describe(self) -> CameraModel:
        pose = self._depth.get_extrinsics_to(self._color)
        rotation = np.reshape(pose.rotation, (3, 3)).T  # stored column by column
        unit_m = self._profile.get_device().first_depth_sensor().get_depth_scale()
        depth = _lens(self._depth.get_intrinsics()).model_dump()
        return CameraModel(
            color=_lens(self._color.get_intrinsics()),
            depth=DepthLens(**depth, unit_m=float(f"{unit_m:.6g}")),
            depth_to_color=Extrinsics.of(Rigid(rotation, np.array(pose.translation))),
        )

    def close(self) -> None:
        with suppress(RuntimeError):
            self._pipeline.stop()


def _live_config(pipeline: Any) -> Any:
    rs = _sdk()
    for color_size, depth_size in _SIZES:
        config = rs.config()
        config.enable_stream(rs.stream.color, *color_size, rs.format.bgr8, _RATE_HZ)
        config.enable_stream(rs.stream.depth, *depth_size, rs.format.z16, _RATE_HZ)
        if config.can_resolve(rs.pipeline_wrapper(pipeline)):
            return config
    raise DeviceError(f"This RealSense gives no colour and depth at {_RATE_HZ} Hz. {_MEND}")


def _connect(settings: CameraSettings, clock: Callable[[], float]) -> _Pipeline:
    rs = _sdk()
    try:
        context = _context()
        if not len(context.query_devices()):  # a pipeline would wait for one for many seconds
            raise DeviceError(f"No RealSense is attached. {_MEND}")
        pipeline = rs.pipeline(context)
        profile = pipeline.start(_live_config(pipeline))
        with ExitStack() as undo:
            undo.callback(pipeline.stop)
            for sensor in profile.get_device().query_sensors():
                # "Global time" follows the computer's calendar clock, which may jump.
                key = rs.option.global_time_enabled
                if sensor.supports(key) and not sensor.is_option_read_only(key):
                    sensor.set_option(key, 0)
                if not sensor.is_depth_sensor():
                    fix_colour(sensor, settings)
            started = _Pipeline(pipeline, profile, clock)
            undo.pop_all()
    except RuntimeError as error:
        raise DeviceError(f"The RealSense does not open ({error}). {_MEND}") from error
    return started


class RealSenseCamera(LiveCamera):
    def __init__(
        self, settings: CameraSettings, clock: Callable[[], float] = time.perf_counter
    ) -> None:
        super().__init__(
            "RealSense", lambda: _connect(settings, clock), _MEND, settings.delay_s, clock
        )


class RealSenseRecording:
    """A .bag or .db3 file, read as fast as it is asked for. Times start at 0."""

    live = False

    def __init__(self, path: Path) -> None:
        if not path.is_file():
            raise InputError(path, "there is no such file", "Check the name and folder.")
        rs = _sdk()
        self._path = path
        self._zero_s: float | None = None
        self._last_s = -math.inf
        with ExitStack() as self._open:
            try:
                config, pipeline = rs.config(), rs.pipeline(_context())
                name = self._open.enter_context(ascii_stand_in(path))
                config.enable_device_from_file(str(name), False)
                config.enable_stream(rs.stream.color)
                config.enable_stream(rs.stream.depth)
                # Before the start, or the first frames would play unread in real time.
                device = config.resolve(rs.pipeline_wrapper(pipeline)).get_device()
                self._playback = device.as_playback()
                self._playback.set_real_time(False)
                self._pipeline = _Pipeline(pipeline, pipeline.start(config), time.perf_counter)
                self._open.callback(self._pipeline.close)
                self.model = self._pipeline.describe()
            except (RuntimeError, ValueError) as error:
                reason = str(error).strip().partition("\n")[0][:160]
                problem = f"it is not a RealSense recording of colour and depth ({reason})"
                raise InputError(path, problem, "Record both streams, uncompressed.") from error
            self._open = self._open.pop_all()

    @property
    def dropped(self) -> int:
        return self._pipeline.dropped

    def read(self) -> Frame | None:
        until_s = time.perf_counter() + _RECORDING_STALL_S
        while time.perf_counter() < until_s:
            ended = self._playback.current_status() == _sdk().playback_status.stopped
            pair = self._pipeline.take(0.25)
            if pair is None and ended:
                return None
            if pair and min(shot.time_s for shot in pair) > self._last_s:
                color, depth = pair
                self._last_s = min(color.time_s, depth.time_s)
                zero_s = self._zero_s = self._last_s if self._zero_s is None else self._zero_s
                return Frame(color.time_s - zero_s, color.image, depth.time_s - zero_s, depth.image)
        raise InputError(self._path, "it has stopped giving frames", "Record it again.")

    def close(self) -> None:
        self._open.close()
