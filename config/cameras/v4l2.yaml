# v4l2_camera, for launch/v4l2.launch.py. Prefer a global shutter. Fix the focus, since focusing changes the calibration;
# each camera has its own name for that control, and `ros2 param list /camera` shows it.
/**:
  ros__parameters:
    # The mount is read from TF: publish base_link to this frame, with z forward and y down.
    camera_frame_id: camera_optical_frame
    # camera_info_url: file:///path/to/calibration.yaml

    image_size: [640, 480]
    # GREY for a monochrome sensor.
    pixel_format: YUYV
    output_encoding: mono8
