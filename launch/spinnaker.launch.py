"""Sparrow with a FLIR camera on spinnaker_camera_driver, which also reports each frame's exposure."""

from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue
from launch_ros.substitutions import FindPackageShare

HERE = Path(__file__).absolute().parent


def generate_launch_description() -> LaunchDescription:
    """Start the driver as the node `camera`, and point Sparrow at its private topics."""
    features = [FindPackageShare("spinnaker_camera_driver"), "/config/", LaunchConfiguration("model"), ".yaml"]
    return LaunchDescription([
        DeclareLaunchArgument("serial", description="The camera's serial number."),
        DeclareLaunchArgument("model", default_value="blackfly_s", description="A model that the driver knows."),
        DeclareLaunchArgument(
            "camera_params", default_value=str(HERE.parent / "config/cameras/blackfly_s.yaml"),
            description="The driver's parameters."),
        IncludeLaunchDescription(
            PythonLaunchDescriptionSource(str(HERE / "odometry.launch.py")),
            launch_arguments=[
                ("image_raw", "camera/image_raw"), ("camera_info", "camera/camera_info"), ("exposure", "camera/meta"),
            ]),
        Node(
            package="spinnaker_camera_driver",
            executable="camera_driver_node",
            name="camera",
            namespace=LaunchConfiguration("namespace"),
            parameters=[LaunchConfiguration("camera_params"), {
                "serial_number": ParameterValue(LaunchConfiguration("serial"), value_type=str),
                "parameter_file": ParameterValue(features, value_type=str),
            }],
            output="screen"),
    ])
