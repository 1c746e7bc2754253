# An example of feeding Sparrow to a filter, with a gyroscope that Sparrow does not get itself:
#   ros2 launch sparrow_odometry odometry.launch.py params_file:=THIS_FILE
#   ros2 run robot_localization ekf_node --ros-args --params-file THIS_FILE

/**/sparrow:
  ros__parameters:
    # A frame has one parent, and here the filter publishes odom to base_link.
    publish_tf: false
    # The filter needs metres, and the IMU must not count twice: with wheels, Sparrow ignores it.
    # Without wheel odometry, use height and set scale.camera_height.
    scale.source: wheels

/**/ekf_filter_node:
  ros__parameters:
    frequency: 30.0
    two_d_mode: true
    odom_frame: odom
    base_link_frame: base_link
    world_frame: odom

    # Velocities, not poses: their error does not grow with the distance driven.
    # The wheels are no input of their own, because Sparrow's estimate contains them already.
    # The rows are position, orientation, velocity, angular velocity and acceleration.
    odom0: sparrow/odom
    odom0_config: [false, false, false,
                   false, false, false,
                   true, true, false,
                   false, false, true,
                   false, false, false]

    imu0: imu/data
    imu0_config: [false, false, false,
                  false, false, false,
                  false, false, false,
                  false, false, true,
                  false, false, false]
