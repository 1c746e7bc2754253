# From the repository's root: docker build --file docker/Dockerfile --tag sparrow .
FROM ros:jazzy-ros-base

# The node runs on Cyclone DDS, so with this RMW its services and parameters work too.
ENV RMW_IMPLEMENTATION=rmw_cyclonedds_cpp SPARROW_PREFIX=/opt/sparrow DOTNET_CLI_TELEMETRY_OPTOUT=1
RUN apt-get update \
  && apt-get install --yes --no-install-recommends dotnet-sdk-10.0 ros-jazzy-rmw-cyclonedds-cpp ros-jazzy-rviz2 \
    ros-jazzy-spinnaker-camera-driver ros-jazzy-v4l2-camera \
  && rm -rf /var/lib/apt/lists/*

RUN --mount=target=/source --mount=type=cache,target=/root/.nuget /source/docker/install "$SPARROW_PREFIX" \
  && rm -rf /var/lib/apt/lists/*

COPY docker/entrypoint /entrypoint
ENTRYPOINT ["/entrypoint"]
CMD ["sparrow", "demo"]
