# SERIAL=20435008 docker compose --file docker/compose.yaml up camera
# BAG=my_bag docker compose --file docker/compose.yaml up replay
# DATA (by default the current folder) is /data inside. It holds calibration.yaml or the bag, and gets out/.
x-sparrow: &sparrow
  image: sparrow
  build: {context: .., dockerfile: docker/Dockerfile}
  # DDS discovers its peers by multicast, which a bridged network does not pass.
  network_mode: host
  environment: [ROS_DOMAIN_ID, ROS_AUTOMATIC_DISCOVERY_RANGE, DISPLAY]
  # ros2 launch lets the node save its outputs on SIGINT only.
  stop_signal: SIGINT

services:
  camera:
    <<: *sparrow
    profiles: [camera]
    command: [ros2, launch, sparrow_odometry, spinnaker.launch.py, "serial:=${SERIAL:-}", "rviz:=${RVIZ:-false}",
              "calibration:=/data/calibration.yaml", "output_dir:=/data/out"]
    volumes: ["${DATA:-$PWD}:/data", "/tmp/.X11-unix:/tmp/.X11-unix", "/dev/bus/usb:/dev/bus/usb"]
    # Any USB device, since a camera gets a new number each time it resets.
    device_cgroup_rules: ["c 189:* rmw"]

  replay:
    <<: *sparrow
    profiles: [replay]
    command: [ros2, launch, sparrow_odometry, replay.launch.py, "bag:=/data/${BAG:-bag}", "rviz:=${RVIZ:-false}",
              "output_dir:=/data/out"]
    volumes: ["${DATA:-$PWD}:/data", "/tmp/.X11-unix:/tmp/.X11-unix"]
