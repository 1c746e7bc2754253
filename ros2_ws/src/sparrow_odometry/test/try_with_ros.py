"""Launch the installed node, feed it from rclpy, and try ROS 2's own tools on it, all on this machine's loopback.

usage: try_with_ros.py SEQUENCE OUTPUT_DIR [launch arguments]

The tools, the camera and the ros2_dotnet host use the RMW that RMW_IMPLEMENTATION names.
"""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

NODE = "/robot/sparrow"
DISCOVER = "--no-daemon --spin-time 3"
ECHO = f"topic echo --once {DISCOVER}"

# Each is the arguments of ros2, and something that it must print.
BEFORE = [
    (f"node info {DISCOVER} {NODE}", f"{NODE}/odom: nav_msgs/msg/Odometry"),
    (f"param list {DISCOVER} {NODE}", "scale.source"),
    (f"param get {DISCOVER} {NODE} odom_frame", "String value is: odom"),
    (f"param describe {DISCOVER} {NODE} window.points", "Max value: 8000"),
    (f"param set {DISCOVER} {NODE} publish_tf true", "successful"),
    (f"param set {DISCOVER} {NODE} window.points 1", "failed"),
    (f"param dump {DISCOVER} {NODE}", "base_frame: base_link"),
    (f"service call {NODE}/pause std_srvs/srv/Trigger", "success=True"),
    (f"service call {NODE}/resume std_srvs/srv/Trigger", "success=True"),
]
DURING = [
    (f"{ECHO} {NODE}/odom nav_msgs/msg/Odometry", "child_frame_id: base_link"),
    (f"{ECHO} /tf tf2_msgs/msg/TFMessage", "frame_id: odom"),
    (f"{ECHO} {NODE}/points sensor_msgs/msg/PointCloud2", "name: intensity"),
    (f"{ECHO} {NODE}/path nav_msgs/msg/Path", "orientation:"),
    (f"{ECHO} {NODE}/debug_image sensor_msgs/msg/Image", "encoding:"),
]
AFTER = [
    (f"{ECHO} {NODE}/map sensor_msgs/msg/PointCloud2", "name: intensity"),
    (f"{ECHO} /diagnostics diagnostic_msgs/msg/DiagnosticArray", "key:"),
    (f"{ECHO} /rosout rcl_interfaces/msg/Log", "name: robot.sparrow"),
    (f"service call {NODE}/save_map std_srvs/srv/Trigger", "success=True"),
    (f"service call {NODE}/reset std_srvs/srv/Trigger", "success=True"),
]


def start(arguments: str) -> subprocess.Popen[str]:
    """Start a ros2 command, which is ended if it gets no answer."""
    command = ["timeout", "--kill-after=2", "60" if arguments.startswith("topic") else "15", "ros2", *arguments.split()]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def worked(process: subprocess.Popen[str], arguments: str, expected: str) -> bool:
    """Wait for a command, and report on it."""
    output = process.communicate()[0]
    name = arguments.replace(f" {DISCOVER}", "")
    print(f"ok      {name}" if expected in output else f"FAILED  {name}: {output[-200:]!r}", flush=True)
    return expected in output


def main(sequence: str, output_dir: str, *arguments: str) -> int:
    """Return how many checks failed."""
    os.environ.update(ROS_LOCALHOST_ONLY="1", ROS_AUTOMATIC_DISCOVERY_RANGE="LOCALHOST")
    launch = subprocess.Popen([
        "ros2", "launch", "--noninteractive", "sparrow_odometry", "odometry.launch.py",
        "namespace:=robot", f"output_dir:={output_dir}", *arguments])
    try:
        start(f"{ECHO} /diagnostics diagnostic_msgs/msg/DiagnosticArray").communicate()  # Waits until the node is up.
        results = [worked(start(check[0]), *check) for check in BEFORE]
        listeners = [start(check[0]) for check in DURING]
        camera = [sys.executable, str(Path(__file__).with_name("camera.py")), sequence]
        subprocess.run([*camera, "--ros-args", "-r", "__ns:=/robot"], check=True, timeout=300)
        results += [worked(listener, *check) for listener, check in zip(listeners, DURING)]
        results += [worked(start(check[0]), *check) for check in AFTER]
    finally:
        launch.send_signal(signal.SIGINT)
        launch.wait()

    print(json.loads((Path(output_dir) / "summary.json").read_text()))
    return results.count(False)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
