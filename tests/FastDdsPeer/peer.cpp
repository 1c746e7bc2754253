// A camera driver and a listener on Fast DDS, which shares no code with Sparrow. It sends the images that its standard
// input lists, and prints a line for each message that the node sends back.
//
//   peer DOMAIN WIDTH HEIGHT FX FY CX CY K1 K2 P1 P2 < lines of "nanoseconds file-of-raw-pixels"
#include <array>
#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <thread>

#include "ros_wire.hpp"

using namespace std::chrono_literals;
using std::cout;
using std::string;

namespace {

const string camera_frame = "cam0";
constexpr bool latched = true;

void write_header(Cdr &cdr, int64_t stamp, const string &frame) {
  cdr << int32_t(stamp / 1'000'000'000) << uint32_t(stamp % 1'000'000'000) << frame;
}

// Prints "stamp frame".
int64_t print_header(Cdr &cdr) {
  int64_t stamp = read<int32_t>(cdr) * 1'000'000'000LL;
  stamp += read<uint32_t>(cdr);
  cout << ' ' << stamp << ' ' << read<string>(cdr);
  return stamp;
}

void print_doubles(Cdr &cdr, int count) {
  while (count-- > 0) {
    cout << ' ' << read<double>(cdr);
  }
}

int64_t print_odometry(Cdr &cdr) {
  cout << "odom";
  int64_t stamp = print_header(cdr);
  cout << ' ' << read<string>(cdr);
  print_doubles(cdr, 7 + 36 + 6 + 36);
  cout << '\n';
  return stamp;
}

void print_transforms(Cdr &cdr) {
  for (auto left = read<uint32_t>(cdr); left > 0; left--) {
    cout << "tf";
    print_header(cdr);
    cout << ' ' << read<string>(cdr);
    print_doubles(cdr, 7);
    cout << '\n';
  }
}

void print_path(Cdr &cdr) {
  cout << "path";
  print_header(cdr);
  for (auto left = read<uint32_t>(cdr); left > 0; left--) {
    print_header(cdr);
    print_doubles(cdr, 7);
  }
  cout << '\n';
}

// Prints x, y, z and intensity of each point, found through the cloud's own list of fields.
void print_cloud(const string &label, Cdr &cdr) {
  cout << label;
  print_header(cdr);
  auto height = read<uint32_t>(cdr), width = read<uint32_t>(cdr);
  std::map<string, uint32_t> float_offsets;
  for (auto left = read<uint32_t>(cdr); left > 0; left--) {
    auto name = read<string>(cdr);
    auto offset = read<uint32_t>(cdr);
    auto datatype = read<uint8_t>(cdr);
    if (read<uint32_t>(cdr) == 1 && datatype == 7) {
      float_offsets[name] = offset;
    }
  }
  auto big_endian = read<bool>(cdr);
  auto point_step = read<uint32_t>(cdr), row_step = read<uint32_t>(cdr);
  auto data = read<std::vector<uint8_t>>(cdr);
  if (!read<bool>(cdr) || big_endian || row_step != width * point_step || data.size() != height * row_step) {
    throw std::runtime_error("the cloud's sizes or flags are wrong");
  }
  for (size_t point = 0; point < data.size(); point += point_step) {
    for (const char *name : {"x", "y", "z", "intensity"}) {
      float value;
      std::memcpy(&value, &data[point + float_offsets.at(name)], sizeof value);
      cout << ' ' << value;
    }
  }
  cout << '\n';
}

std::map<string, string> read_diagnostics(Cdr &cdr) {
  std::map<string, string> values;
  read<std::array<uint32_t, 2>>(cdr);
  read<string>(cdr);
  for (auto statuses = read<uint32_t>(cdr); statuses > 0; statuses--) {
    read<uint8_t>(cdr);
    read<std::array<string, 3>>(cdr);
    for (auto left = read<uint32_t>(cdr); left > 0; left--) {
      auto pair = read<std::array<string, 2>>(cdr);
      values[pair[0]] = pair[1];
    }
  }
  return values;
}

class Peer {
public:
  Peer(int domain, std::vector<double> camera)
      : participant_(domain), camera_(std::move(camera)),
        image_(participant_.writer("rt/image_raw", "sensor_msgs::msg::dds_::Image_")),
        info_(participant_.writer("rt/camera_info", "sensor_msgs::msg::dds_::CameraInfo_", latched)),
        mount_(participant_.writer("rt/tf_static", "tf2_msgs::msg::dds_::TFMessage_", latched)),
        exposure_(participant_.writer("rt/exposure", "diagnostic_msgs::msg::dds_::DiagnosticArray_")),
        odometry_(participant_.reader("rt/sparrow/odom", "nav_msgs::msg::dds_::Odometry_")),
        tf_(participant_.reader("rt/tf", "tf2_msgs::msg::dds_::TFMessage_")),
        points_(participant_.reader("rt/sparrow/points", "sensor_msgs::msg::dds_::PointCloud2_")),
        diagnostics_(participant_.reader("rt/diagnostics", "diagnostic_msgs::msg::dds_::DiagnosticArray_")) {
    participant_.writer("rq/sparrow/resetRequest", "std_srvs::srv::dds_::Trigger_Request_");
  }

  // What is latched goes out once, and big-endian. A second report shows that the node has known this peer for a while.
  void begin() {
    send(info_, true, [&](Cdr &cdr) { write_camera_info(cdr); });
    send(mount_, true, [](Cdr &cdr) {
      cdr << uint32_t(1);
      write_header(cdr, 0, "base_link");
      cdr << camera_frame << std::array<double, 7>{0, 0, 0, -0.5, 0.5, -0.5, 0.5};
    });
    insist("the node", [&] { return reports_ >= 2 && subscribers(image_) > 0 && subscribers(exposure_) > 0; });
  }

  // Every other frame is big-endian. Once poses come, each frame waits for its own, so a slow machine drops none.
  void send_frame(int64_t stamp, const std::vector<uint8_t> &pixels) {
    bool big_endian = frames_++ % 2 == 1;
    send(exposure_, big_endian, [&](Cdr &cdr) {
      write_header(cdr, stamp, camera_frame);
      cdr << uint32_t(1) << uint8_t(0) << string() << string() << string() << uint32_t(1) << string("ExposureTime") << string("8000");
    });
    send(image_, big_endian, [&](Cdr &cdr) {
      write_header(cdr, stamp, camera_frame);
      cdr << uint32_t(camera_[1]) << uint32_t(camera_[0]) << string("mono8") << uint8_t(0) << uint32_t(camera_[0]) << pixels;
    });
    wait(posed_ == 0 ? 150ms : 2000ms, [&] { return posed_ == stamp; });
  }

  // Sends an image that ends after its header, and joins the latched topics late.
  void end() {
    send(image_, false, [](Cdr &cdr) { write_header(cdr, 1, camera_frame); });
    auto map = participant_.reader("rt/sparrow/map", "sensor_msgs::msg::dds_::PointCloud2_", latched);
    auto path = participant_.reader("rt/sparrow/path", "nav_msgs::msg::dds_::Path_", latched);
    insist("the map and the path", [&] { return map->get_unread_count() > 0 && path->get_unread_count() > 0; });
    receive(map, [](Cdr &cdr) { print_cloud("map", cdr); });
    receive(path, print_path);
    insist("the count of malformed messages", [&] { return health_["malformed"] == "1"; });
    for (const auto &[key, value] : health_) {
      cout << "diagnostics " << key << ": " << value << '\n';
    }
  }

private:
  static int subscribers(fast::DataWriter *writer) {
    fast::PublicationMatchedStatus status;
    writer->get_publication_matched_status(status);
    return status.current_count;
  }

  void write_camera_info(Cdr &cdr) const {
    double fx = camera_[2], fy = camera_[3], cx = camera_[4], cy = camera_[5];
    write_header(cdr, 0, camera_frame);
    cdr << uint32_t(camera_[1]) << uint32_t(camera_[0]) << string("plumb_bob") << std::vector<double>{camera_[6], camera_[7], camera_[8], camera_[9], 0};
    cdr << std::array<double, 9>{fx, 0, cx, 0, fy, cy, 0, 0, 1} << std::array<double, 9>{1, 0, 0, 0, 1, 0, 0, 0, 1};
    cdr << std::array<double, 12>{fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0} << std::array<uint32_t, 6>{} << false;
  }

  bool wait(std::chrono::milliseconds limit, const std::function<bool()> &done) {
    for (auto end = std::chrono::steady_clock::now() + limit; !done() && std::chrono::steady_clock::now() < end;) {
      std::this_thread::sleep_for(2ms);
      receive(odometry_, [&](Cdr &cdr) { posed_ = print_odometry(cdr); });
      receive(tf_, print_transforms);
      receive(points_, [](Cdr &cdr) { print_cloud("points", cdr); });
      receive(diagnostics_, [&](Cdr &cdr) { health_ = read_diagnostics(cdr), reports_++; });
    }
    return done();
  }

  void insist(const string &what, const std::function<bool()> &done) {
    if (!wait(60s, done)) {
      throw std::runtime_error("waited in vain for " + what);
    }
  }

  Participant participant_;
  std::vector<double> camera_;
  fast::DataWriter *image_, *info_, *mount_, *exposure_;
  fast::DataReader *odometry_, *tf_, *points_, *diagnostics_;
  std::map<string, string> health_;
  int64_t posed_ = 0;
  int frames_ = 0, reports_ = 0;
};

} // namespace

int main(int count, char **arguments) try {
  if (count != 12) {
    throw std::runtime_error("expected 11 arguments");
  }
  std::vector<double> camera;
  for (int index = 2; index < count; index++) {
    camera.push_back(std::stod(arguments[index]));
  }
  cout << std::setprecision(17);
  Peer peer(std::stoi(arguments[1]), camera);
  peer.begin();
  int64_t stamp;
  for (string path; std::cin >> stamp >> std::ws && std::getline(std::cin, path);) {
    std::ifstream file(path, std::ios::binary);
    peer.send_frame(stamp, {std::istreambuf_iterator<char>(file), {}});
  }
  peer.end();
} catch (const std::exception &error) {
  std::cerr << "peer: " << error.what() << '\n';
  return 1;
}
