"""Sparrow with a USB or CSI camera on v4l2_camera."""

from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

HERE = Path(__file__).absolute().parent


def generate_launch_description() -> LaunchDescription:
    """Start the driver in Sparrow's namespace, where its topics have the names that Sparrow expects."""
    return LaunchDescription([
        DeclareLaunchArgument("device", default_value="/dev/video0", description="The camera."),
        DeclareLaunchArgument(
            "camera_params", default_value=str(HERE.parent / "config/cameras/v4l2.yaml"),
            description="The driver's parameters."),
        IncludeLaunchDescription(PythonLaunchDescriptionSource(str(HERE / "odometry.launch.py"))),
        Node(
            package="v4l2_camera",
            executable="v4l2_camera_node",
            name="camera",
            namespace=LaunchConfiguration("namespace"),
            parameters=[LaunchConfiguration("camera_params"), {"video_device": LaunchConfiguration("device")}],
            output="screen"),
    ])
