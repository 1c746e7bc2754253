namespace Sparrow.Dds;

/// <summary>How ROS 2 spells its names in DDS.</summary>
internal static class DdsNames
{
    public static string Topic(string topic) => $"rt{topic}";

    public static string Requests(string service) => $"rq{service}Request";

    public static string Replies(string service) => $"rr{service}Reply";

    /// <summary><c>sensor_msgs/msg/Image</c> is <c>sensor_msgs::msg::dds_::Image_</c>.</summary>
    public static string Type(string type) =>
        type.Insert(type.LastIndexOf('/'), "/dds_").Replace("/", "::", StringComparison.Ordinal) + "_";

    public static string RosType(string type) =>
        type.Replace("::dds_::", "::", StringComparison.Ordinal).Replace("::", "/", StringComparison.Ordinal).TrimEnd('_');
}
