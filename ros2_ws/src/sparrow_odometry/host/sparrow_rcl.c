// What rcldotnet leaves out of rcl. It is C because the structs involved differ between ROS 2 releases.
// A function that calls ROS returns 0, or an error whose message it has cleared.

#include <dirent.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/socket.h>

#include <rcl/error_handling.h>
#include <rcl/graph.h>
#include <rcl/rcl.h>
#include <rmw/rmw.h>

typedef void (* endpoint_handler)(const char * type, bool reliable, bool latched);
typedef void (* topic_handler)(const char * topic, const char * type);

static int cleared(int result)
{
  rcl_reset_error();
  return result;
}

static rmw_serialized_message_t borrowed(uint8_t * bytes, size_t size)
{
  return (rmw_serialized_message_t) {bytes, size, size, rcl_get_default_allocator()};
}

// The bytes are valid until the thread's next call.
int sparrow_serialize(const void * message, const rosidl_message_type_support_t * type, uint8_t ** bytes, size_t * size)
{
  static _Thread_local rmw_serialized_message_t serialized;
  serialized.allocator = rcl_get_default_allocator();
  int result = rmw_serialize(message, type, &serialized);
  *bytes = serialized.buffer;
  *size = serialized.buffer_length;
  return cleared(result);
}

int sparrow_deserialize(uint8_t * bytes, size_t size, const rosidl_message_type_support_t * type, void * message)
{
  rmw_serialized_message_t serialized = borrowed(bytes, size);
  return cleared(rmw_deserialize(&serialized, type, message));
}

int sparrow_publish(const rcl_publisher_t * publisher, uint8_t * bytes, size_t size)
{
  rmw_serialized_message_t serialized = borrowed(bytes, size);
  return cleared(rcl_publish_serialized_message(publisher, &serialized, NULL));
}

int sparrow_flush(const rcl_publisher_t * publisher, int64_t nanoseconds)
{
  return cleared(rcl_publisher_wait_for_all_acked(publisher, nanoseconds));
}

int sparrow_count_subscribers(const rcl_publisher_t * publisher, size_t * count)
{
  return cleared(rcl_publisher_get_subscription_count(publisher, count));
}

int sparrow_list_publishers(const rcl_node_t * node, const char * topic, endpoint_handler found)
{
  rcl_allocator_t allocator = rcl_get_default_allocator();
  rcl_topic_endpoint_info_array_t publishers = rcl_get_zero_initialized_topic_endpoint_info_array();
  int result = rcl_get_publishers_info_by_topic(node, &allocator, topic, false, &publishers);
  if (result != RCL_RET_OK) {
    return cleared(result);
  }

  for (size_t index = 0; index < publishers.size; index++) {
    const rcl_topic_endpoint_info_t * publisher = &publishers.info_array[index];
    found(
      publisher->topic_type,
      publisher->qos_profile.reliability == RMW_QOS_POLICY_RELIABILITY_RELIABLE,
      publisher->qos_profile.durability == RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL);
  }

  return cleared(rcl_topic_endpoint_info_array_fini(&publishers, &allocator));
}

int sparrow_list_topics(const rcl_node_t * node, topic_handler found)
{
  rcl_allocator_t allocator = rcl_get_default_allocator();
  rcl_names_and_types_t topics = rcl_get_zero_initialized_names_and_types();
  int result = rcl_get_topic_names_and_types(node, &allocator, false, &topics);
  if (result != RCL_RET_OK) {
    return cleared(result);
  }

  for (size_t topic = 0; topic < topics.names.size; topic++) {
    for (size_t type = 0; type < topics.types[topic].size; type++) {
      found(topics.names.data[topic], topics.types[topic].data[type]);
    }
  }

  return cleared(rcl_names_and_types_fini(&topics));
}

static int socket_option(int descriptor, int name)
{
  int value = 0;
  socklen_t size = sizeof value;
  return getsockopt(descriptor, SOL_SOCKET, name, &value, &size) == 0 ? value : 0;
}

// Fast DDS leaves its sockets' receive buffers at the system's default, which loses most images, and rcl has no setting
// for them. So this asks for more on each datagram socket of the process, and returns the least that was granted.
int sparrow_prepare_for_images(int wanted_bytes)
{
  // Left alone, glibc maps and unmaps each image's memory, and the page faults cost more than the copies.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);

  DIR * descriptors = opendir("/proc/self/fd");
  if (descriptors == NULL) {
    return 0;
  }

  int least = 0;
  for (struct dirent * entry; (entry = readdir(descriptors)) != NULL; ) {
    int descriptor = atoi(entry->d_name);
    if (socket_option(descriptor, SO_TYPE) != SOCK_DGRAM) {
      continue;
    }

    // Linux reports twice what it grants, to allow for its bookkeeping.
    if (socket_option(descriptor, SO_RCVBUF) / 2 < wanted_bytes) {
      setsockopt(descriptor, SOL_SOCKET, SO_RCVBUF, &wanted_bytes, sizeof wanted_bytes);
    }

    int granted = socket_option(descriptor, SO_RCVBUF) / 2;
    least = least == 0 || granted < least ? granted : least;
  }

  closedir(descriptors);
  return least;
}
