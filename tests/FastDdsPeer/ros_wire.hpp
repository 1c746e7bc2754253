// ROS 2 topics on plain Fast DDS. Messages are written and read field by field with Fast CDR, as their .msg files define them.
#pragma once

#include <cstring>
#include <functional>
#include <string>
#include <vector>

#include <fastcdr/Cdr.h>
#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

namespace fast = eprosima::fastdds::dds;
namespace rtps = eprosima::fastrtps::rtps;
using eprosima::fastcdr::Cdr;
using eprosima::fastcdr::FastBuffer;
using Bytes = std::vector<char>;

// A type whose samples are already serialised.
class Serialised : public fast::TopicDataType {
public:
  explicit Serialised(const std::string &name) {
    setName(name.c_str());
    m_typeSize = 1024;
    m_isGetKeyDefined = false;
    auto_fill_type_object(false);
    auto_fill_type_information(false);
  }

  bool serialize(void *sample, rtps::SerializedPayload_t *payload) override {
    const Bytes &bytes = *static_cast<Bytes *>(sample);
    std::memcpy(payload->data, bytes.data(), bytes.size());
    payload->length = bytes.size();
    payload->encapsulation = bytes[1];
    return true;
  }

  bool deserialize(rtps::SerializedPayload_t *payload, void *sample) override {
    static_cast<Bytes *>(sample)->assign(payload->data, payload->data + payload->length);
    return true;
  }

  std::function<uint32_t()> getSerializedSizeProvider(void *sample) override {
    return [sample] { return static_cast<Bytes *>(sample)->size(); };
  }

  void *createData() override { return new Bytes; }
  void deleteData(void *sample) override { delete static_cast<Bytes *>(sample); }
  bool getKey(void *, rtps::InstanceHandle_t *, bool) override { return false; }
};

// A participant that uses nothing but unicast UDP on loopback.
class Participant {
public:
  explicit Participant(int domain) {
    auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
    udp->interfaceWhiteList = {"127.0.0.1"};
    udp->receiveBufferSize = udp->sendBufferSize = 4 << 20;
    rtps::Locator_t loopback;
    rtps::IPLocator::setIPv4(loopback, "127.0.0.1");
    fast::DomainParticipantQos qos;
    qos.transport().use_builtin_transports = false;
    qos.transport().user_transports = {udp};
    qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
    qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(loopback);
    participant_ = fast::DomainParticipantFactory::get_instance()->create_participant(domain, qos);
    publisher_ = participant_->create_publisher(fast::PUBLISHER_QOS_DEFAULT);
    subscriber_ = participant_->create_subscriber(fast::SUBSCRIBER_QOS_DEFAULT);
  }

  ~Participant() {
    participant_->delete_contained_entities();
    fast::DomainParticipantFactory::get_instance()->delete_participant(participant_);
  }

  fast::DataWriter *writer(const std::string &name, const std::string &type, bool latched = false) {
    auto policies = apply(fast::DataWriterQos(), latched);
    policies.reliable_writer_qos().times.heartbeatPeriod = {0, 50'000'000};
    return publisher_->create_datawriter(topic(name, type), policies);
  }

  fast::DataReader *reader(const std::string &name, const std::string &type, bool latched = false) {
    return subscriber_->create_datareader(topic(name, type), apply(fast::DataReaderQos(), latched));
  }

private:
  template <typename Policies> static Policies apply(Policies policies, bool latched) {
    policies.reliability().kind = fast::RELIABLE_RELIABILITY_QOS;
    policies.durability().kind = latched ? fast::TRANSIENT_LOCAL_DURABILITY_QOS : fast::VOLATILE_DURABILITY_QOS;
    policies.history().depth = 20;
    policies.endpoint().history_memory_policy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
    policies.data_sharing().off();
    return policies;
  }

  fast::Topic *topic(const std::string &name, const std::string &type) {
    if (participant_->find_type(type).empty()) {
      participant_->register_type(fast::TypeSupport(new Serialised(type)));
    }
    return participant_->create_topic(name, type, fast::TOPIC_QOS_DEFAULT);
  }

  fast::DomainParticipant *participant_;
  fast::Publisher *publisher_;
  fast::Subscriber *subscriber_;
};

inline void send(fast::DataWriter *writer, bool big_endian, const std::function<void(Cdr &)> &fill) {
  FastBuffer buffer;
  Cdr cdr(buffer, big_endian ? Cdr::BIG_ENDIANNESS : Cdr::LITTLE_ENDIANNESS, Cdr::DDS_CDR);
  cdr.serialize_encapsulation();
  fill(cdr);
  Bytes bytes(buffer.getBuffer(), buffer.getBuffer() + cdr.getSerializedDataLength());
  writer->write(&bytes);
}

// Decodes every message that has arrived. Fast CDR throws if one is too short, and more than padding must not be left.
inline void receive(fast::DataReader *reader, const std::function<void(Cdr &)> &decode) {
  Bytes bytes;
  for (fast::SampleInfo info; reader->take_next_sample(&bytes, &info) == ReturnCode_t::RETCODE_OK;) {
    if (info.valid_data) {
      FastBuffer buffer(bytes.data(), bytes.size());
      Cdr cdr(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
      cdr.read_encapsulation();
      decode(cdr);
      if (bytes.size() - cdr.getSerializedDataLength() > 3) {
        throw std::runtime_error("bytes are left over on " + reader->get_topicdescription()->get_name());
      }
    }
  }
}

template <typename T> T read(Cdr &cdr) {
  T value;
  cdr >> value;
  return value;
}
