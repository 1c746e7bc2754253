"""A camera driver on rclpy that plays a sequence folder with a pinhole or radial-tangential camera.

usage: camera.py SEQUENCE
"""

import array
import sys
import time
from decimal import Decimal
from pathlib import Path

import cv2
import rclpy
from rclpy.time import Time
from sensor_msgs.msg import CameraInfo, Image
from std_msgs.msg import Header


def read_info(sequence: Path) -> CameraInfo:
    """Read the first two lines of camera.txt."""
    lens, size = (line.split() for line in (sequence / "camera.txt").read_text().splitlines()[:2])
    fx, fy, cx, cy, *distortion = map(float, lens[1:])
    return CameraInfo(
        width=int(size[0]), height=int(size[1]), distortion_model="plumb_bob",
        d=(distortion + 4 * [0.0])[:5], k=[fx, 0.0, cx, 0.0, fy, cy, 0.0, 0.0, 1.0])


def play(sequence: Path) -> None:
    """Publish every frame at its time, once somebody listens."""
    rclpy.init()
    node = rclpy.create_node("camera")
    images, infos = node.create_publisher(Image, "image_raw", 10), node.create_publisher(CameraInfo, "camera_info", 10)
    info = read_info(sequence)
    stamps = [int(Decimal(line.split()[1]) * 10**9) for line in (sequence / "times.txt").read_text().splitlines()]
    frames = [cv2.imread(str(file), cv2.IMREAD_GRAYSCALE) for file in sorted((sequence / "images").iterdir())]
    while not (images.get_subscription_count() and infos.get_subscription_count()):
        time.sleep(0.1)

    # Discovery may not be complete on the other side yet.
    start = time.monotonic() + 2
    for stamp, pixels in zip(stamps, frames):
        time.sleep(max(0, start + (stamp - stamps[0]) / 1e9 - time.monotonic()))
        info.header = Header(stamp=Time(nanoseconds=stamp).to_msg(), frame_id="camera")
        infos.publish(info)
        images.publish(Image(
            header=info.header, width=info.width, height=info.height, step=info.width, encoding="mono8",
            data=array.array("B", pixels.tobytes())))
    time.sleep(1)


if __name__ == "__main__":
    play(Path(sys.argv[1]))
