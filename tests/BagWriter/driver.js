// The messages that a camera driver and a robot would publish for a sequence folder with PNG images.
import fs from "node:fs";
import path from "node:path";
import common from "@foxglove/rosmsg-msgs-common";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";
import { PNG } from "pngjs";

const definitions = common.ros2humble;
const MILLISECOND = 1000000n;
const SECOND = 1000n * MILLISECOND;

function nanoseconds(seconds) {
  const [whole, fraction = ""] = seconds.split(".");
  return BigInt(whole + fraction.padEnd(9, "0").slice(0, 9));
}

function header(stamp, frame) {
  return { stamp: { sec: Number(stamp / SECOND), nsec: Number(stamp % SECOND) }, frame_id: frame };
}

function pose(numbers) {
  const [x, y, z, qx, qy, qz, w] = numbers.map(Number);
  return [{ x, y, z }, { x: qx, y: qy, z: qz, w }];
}

function inverse([t, { x, y, z, w }]) {
  const cross = (a, b) => ({ x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x });
  const axis = { x: -x, y: -y, z: -z };
  const once = cross(axis, t);
  const twice = cross(axis, once);
  const back = (key) => -(t[key] + 2 * (w * once[key] + twice[key]));
  return [{ x: back("x"), y: back("y"), z: back("z") }, { ...axis, w }];
}

function withParts(type) {
  const parts = definitions[type].definitions.filter((field) => field.isComplex);
  return [definitions[type], ...parts.flatMap((field) => withParts(field.type))];
}

function message(topic, type, time, content) {
  return { topic, type: type.replace("/", "/msg/"), time, data: new MessageWriter(withParts(type)).writeMessage(content) };
}

function cameraInfo([[, ...numbers], size]) {
  const [fx, fy, cx, cy, ...distortion] = numbers.map(Number);
  const [width, height] = size.map(Number);
  const d = [...distortion, 0, 0, 0, 0].slice(0, 5);
  return { width, height, distortion_model: "plumb_bob", d, k: [fx, 0, cx, 0, fy, cy, 0, 0, 1] };
}

function image(file, compressed) {
  if (compressed) {
    return ["image_raw/compressed", "sensor_msgs/CompressedImage", { format: "mono8; png compressed ", data: file }];
  }
  const { width, height, data: rgba } = PNG.sync.read(file);
  const data = new Uint8Array(width * height).map((_, pixel) => rgba[4 * pixel]);
  return ["image_raw", "sensor_msgs/Image", { width, height, encoding: "mono8", step: width, data }];
}

export function messagesOf(sequence, { cameras, compressed }) {
  const rows = (name) => {
    const file = path.join(sequence, name);
    return fs.existsSync(file) ? fs.readFileSync(file, "utf8").trim().split("\n").map((line) => line.split(" ")) : [];
  };
  const images = fs.readdirSync(path.join(sequence, "images")).sort();
  const info = cameraInfo(rows("camera.txt"));
  const messages = [];
  for (const [index, [, seconds, exposure]] of rows("times.txt").entries()) {
    const stamp = nanoseconds(seconds);
    const parts = [
      image(fs.readFileSync(path.join(sequence, "images", images[index])), compressed),
      ["camera_info", "sensor_msgs/CameraInfo", info],
    ];
    if (exposure) {
      const values = [{ key: "ExposureTime", value: String(1000 * exposure) }];
      parts.push(["metadata", "diagnostic_msgs/DiagnosticArray", { status: [{ values }] }]);
    }
    // Each part reaches the recorder after the one before, so an exposure comes after its image.
    for (const [order, [name, type, content]] of parts.entries()) {
      const time = stamp + BigInt(5 + order) * MILLISECOND;
      messages.push(...cameras.map((camera) => message(`${camera}/${name}`, type, time, { header: header(stamp, "optical"), ...content })));
    }
  }
  for (const [seconds, ...numbers] of rows("wheel_odometry.txt")) {
    const [stamp, [position, orientation]] = [nanoseconds(seconds), pose(numbers)];
    const content = { header: header(stamp, "odom"), child_frame_id: "base_link", pose: { pose: { position, orientation } } };
    messages.push(message("/odom", "nav_msgs/Odometry", stamp + 50n * MILLISECOND, content));
  }
  for (const [seconds, ...numbers] of rows("imu.txt")) {
    const stamp = nanoseconds(seconds);
    const [turn] = pose(numbers);
    const [force] = pose(numbers.slice(3));
    const content = { header: header(stamp, "imu"), angular_velocity: turn, linear_acceleration: force };
    messages.push(message("/imu/data", "sensor_msgs/Imu", stamp + 2n * MILLISECOND, content));
  }
  const link = (parent, child, [translation, rotation]) => {
    const transforms = [{ header: header(0n, parent), child_frame_id: child, transform: { translation, rotation } }];
    messages.push(message("/tf_static", "tf2_msgs/TFMessage", messages[0].time + 100n * MILLISECOND, { transforms }));
  };
  rows("mount.txt").forEach((row) => link("base_link", "optical", pose(row)));
  rows("imu_mount.txt").forEach((row) => link("optical", "imu", inverse(pose(row))));
  return messages;
}
