# spinnaker_camera_driver with a FLIR Blackfly S, for launch/spinnaker.launch.py.
/**:
  ros__parameters:
    # The mount is read from TF: publish base_link to this frame, with z forward and y down.
    frame_id: camera_optical_frame
    # camerainfo_url: file:///path/to/calibration.yaml

    pixel_format: Mono8
    frame_rate_enable: true
    frame_rate: 30.0
    trigger_mode: "Off"

    # Stamps follow the camera's own clock, without the jitter of USB.
    adjust_timestamp: true

    # Auto exposure does no harm as long as each frame's exposure time and gain come with it, as chunk data.
    exposure_auto: Continuous
    gain_auto: Continuous
    chunk_mode_active: true
    chunk_selector_exposure_time: ExposureTime
    chunk_enable_exposure_time: true
    chunk_selector_gain: Gain
    chunk_enable_gain: true
    chunk_selector_timestamp: Timestamp
    chunk_enable_timestamp: true
