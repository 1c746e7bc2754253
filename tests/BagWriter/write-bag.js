// usage: node write-bag.js SEQUENCE BAG [OPTIONS AS JSON]
// Writes a sequence folder as rosbag2 would have recorded its driver. The options:
//   storage      "mcap" or "sqlite3"
//   chunks       MCAP's own compression: "", "zstd" or "lz4"; or "none" for no chunks, and so no checksums
//   compression  rosbag2's compression: "", "file" or "message"
//   files        how many files the bag is split into
//   cameras      the namespaces that the camera is recorded under
//   compressed   true for image_raw/compressed
//   byTopic      true to write topic after topic, as converters do, and not in time order
import fs from "node:fs";
import path from "node:path";
import zstd from "@foxglove/wasm-zstd";
import { McapWriter } from "@mcap/core";
import lz4 from "lz4js";
import initSqlJs from "sql.js";
import { messagesOf } from "./driver.js";

const [sequence, bag, json = "{}"] = process.argv.slice(2);
const options = { storage: "mcap", chunks: "", compression: "", files: 1, cameras: ["/camera"], ...JSON.parse(json) };
const compressors = { zstd: (bytes) => zstd.compress(bytes, 1), lz4: (bytes) => Uint8Array.from(lz4.compress(bytes)) };

async function asMcap(messages) {
  const parts = [];
  let position = 0n;
  const write = async (bytes) => {
    parts.push(Buffer.from(bytes));
    position += BigInt(bytes.length);
  };
  const compressChunk = (bytes) => ({ compression: options.chunks, compressedData: compressors[options.chunks](bytes) });
  const writer = new McapWriter({
    writable: { write, position: () => position },
    useChunks: options.chunks !== "none",
    chunkSize: 16384,
    compressChunk: options.chunks in compressors ? compressChunk : undefined,
  });
  await writer.start({ profile: "ros2", library: "@mcap/core" });
  const channels = new Map();
  for (const { topic, type, time, data } of messages) {
    if (!channels.has(topic)) {
      const schemaId = await writer.registerSchema({ name: type, encoding: "ros2msg", data: new Uint8Array() });
      channels.set(topic, await writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata: new Map() }));
    }
    await writer.addMessage({ channelId: channels.get(topic), sequence: 0, logTime: time, publishTime: time, data });
  }
  await writer.end();
  return Buffer.concat(parts);
}

async function asSqlite(messages) {
  const database = new (await initSqlJs()).Database();
  database.run(`
    CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT, offered_qos_profiles TEXT);
    CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
    CREATE INDEX timestamp_idx ON messages (timestamp ASC);
    BEGIN`);
  const ids = new Map();
  for (const { topic, type, time, data } of messages) {
    if (!ids.has(topic)) {
      ids.set(topic, ids.size + 1);
      database.run("INSERT INTO topics VALUES (?, ?, ?, 'cdr', '')", [ids.size, topic, type]);
    }
    database.run("INSERT INTO messages VALUES (NULL, ?, ?, ?)", [ids.get(topic), String(time), data]);
  }
  database.run("COMMIT");
  return database.export();
}

await zstd.isLoaded;
const packed = (bytes, mode) => (options.compression === mode ? compressors.zstd(bytes) : bytes);
const messages = messagesOf(sequence, options).map((message) => ({ ...message, data: packed(message.data, "message") }));
messages.sort((a, b) => (options.byTopic && a.topic.localeCompare(b.topic)) || Number(a.time - b.time));

const [serialise, extension] = options.storage === "mcap" ? [asMcap, "mcap"] : [asSqlite, "db3"];
const nameOf = (file) => `bag_${file}.${extension}${options.compression === "file" ? ".zstd" : ""}`;
const names = Array.from({ length: options.files }, (_, file) => nameOf(file));
fs.mkdirSync(bag, { recursive: true });
for (const [file, name] of names.entries()) {
  const share = messages.slice((messages.length * file) / names.length, (messages.length * (file + 1)) / names.length);
  fs.writeFileSync(path.join(bag, name), packed(await serialise(share), "file"));
}
fs.writeFileSync(path.join(bag, "metadata.yaml"), `rosbag2_bagfile_information:
  version: 5
  storage_identifier: ${options.storage}
  message_count: ${messages.length}
  compression_format: "${options.compression && "zstd"}"
  compression_mode: "${options.compression.toUpperCase()}"
  relative_file_paths: [${names.join(", ")}]
`);
