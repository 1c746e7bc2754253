# The node on ros2_dotnet. It is published beside the commands, with which it shares all other assemblies.
enable_language(C)
find_package(rcl REQUIRED)
find_package(rmw_implementation REQUIRED)

add_library(sparrow_rcl SHARED host/sparrow_rcl.c)
target_compile_options(sparrow_rcl PRIVATE -Wall -Wextra)
target_link_libraries(sparrow_rcl rcl::rcl rmw_implementation::rmw_implementation)
install(TARGETS sparrow_rcl DESTINATION "share/${PROJECT_NAME}/app")

add_custom_target(host ALL
  COMMAND ${publish} "${package}/host" "${app}" "${CMAKE_CURRENT_BINARY_DIR}/dotnet" "-p:Ros2Dotnet=${RCLDOTNET}"
  VERBATIM)
add_dependencies(host commands)

include(CTest)
if(BUILD_TESTING)
  # The contract that the Cyclone host is held to, on each RMW that is installed.
  find_package(rmw_implementation_cmake REQUIRED)
  get_available_rmw_implementations(implementations)
  foreach(rmw IN LISTS implementations)
    add_test(NAME "contract_${rmw}"
      COMMAND "${DOTNET}" test "${package}/test" --configuration Release --artifacts-path "${CMAKE_CURRENT_BINARY_DIR}/tests"
        "-p:Ros2Dotnet=${RCLDOTNET}" "-p:SparrowRcl=$<TARGET_FILE:sparrow_rcl>")
    set_tests_properties("contract_${rmw}" PROPERTIES RUN_SERIAL ON ENVIRONMENT
      "RMW_IMPLEMENTATION=${rmw};ROS_DOMAIN_ID=79;ROS_LOCALHOST_ONLY=1;ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST")
  endforeach()
endif()
