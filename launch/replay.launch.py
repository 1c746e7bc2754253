"""Sparrow on a bag or a sequence folder, in the recording's time."""

from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription, OpaqueFunction, Shutdown
from launch.launch_context import LaunchContext
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import Node

HERE = Path(__file__).absolute().parent


def player(context: LaunchContext) -> list[Node]:
    """Play the recording. Its end ends the launch, which saves the outputs, unless rviz is there to be looked at."""
    values = context.launch_configurations
    topics = [f"--topic={name}" for name in values["topics"].replace(",", " ").split()]
    return [Node(
        package="sparrow_odometry",
        executable="sparrow",
        arguments=["play", str(Path(values["bag"]).expanduser().absolute()), "--rate", values["rate"], *topics],
        namespace=values["namespace"],
        on_exit=None if values["rviz"] == "true" else Shutdown(),
        output="screen",
    )]


def generate_launch_description() -> LaunchDescription:
    """Declare the arguments."""
    return LaunchDescription([
        DeclareLaunchArgument("bag", description="A bag or a sequence folder."),
        DeclareLaunchArgument("rate", default_value="1", description="The speed of the replay."),
        DeclareLaunchArgument("topics", default_value="", description="The bag's topics to use, where it has several."),
        IncludeLaunchDescription(
            PythonLaunchDescriptionSource(str(HERE / "odometry.launch.py")),
            launch_arguments=[("use_sim_time", "true")]),
        OpaqueFunction(function=player),
    ])
