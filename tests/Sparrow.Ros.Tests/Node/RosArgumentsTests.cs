using Microsoft.Extensions.Logging;
using Sparrow.Formats;
using Sparrow.Formats.Parameters;
using Sparrow.Ros.Context;

namespace Sparrow.Ros.Tests.Node;

public sealed class RosArgumentsTests
{
    [Theory]
    [InlineData("", "image_raw", "/image_raw")]
    [InlineData("--ros-args", "~/odom", "/sparrow/odom")]
    [InlineData("--ros-args -r __ns:=/robot/front -r __node:=vo", "~/odom", "/robot/front/vo/odom")]
    [InlineData("--ros-args -r __ns:=/ -r __name:=vo --", "~/odom", "/vo/odom")]
    [InlineData("-r image_raw:=camera/image -r __ns:=/robot", "image_raw", "/robot/camera/image")]
    [InlineData("-r __ns:=/robot -r /tf:=tf", "/tf", "/robot/tf")]
    [InlineData("-r __ns:=/robot", "/tf", "/tf")]
    [InlineData("--remap /sparrow/odom:=/odom", "~/odom", "/odom")]
    [InlineData("-r other:image_raw:=/a -r sparrow:image_raw:=/b -r image_raw:=/c", "image_raw", "/b")]
    [InlineData("-r rostopic://image_raw:=~/in", "image_raw", "/sparrow/in")]
    public void NamesResolveAsInRos(string line, string name, string expected) => Assert.Equal(expected, Parse(line).Resolve(name));

    [Fact]
    public void LaterParametersWinAndThoseOfOtherNodesAreLeftAlone()
    {
        ParameterSet parameters = Parse("-p odom_frame:=a --param sparrow:odom_frame:=b -p driver:fps:=30").ReadParameters(Assert.Fail);

        Assert.Equal("b", parameters.Get(ParameterTable.OdomFrame));
    }

    [Fact]
    public void LoggingFollowsItsOptions()
    {
        RosArguments arguments =
            Parse("--log-level debug --log-level sparrow:=WARN --log-level rcl:=error --disable-rosout-logs -e /enclave");

        Assert.Equal((LogLevel.Warning, true, false), (arguments.LogLevel, arguments.LogsToConsole, arguments.LogsToRosout));
        Assert.Equal("/enclave", arguments.Node.Enclave);
    }

    [Theory]
    [InlineData("--ros-args --fast", "--fast: unknown argument")]
    [InlineData("-r", "-r: needs a value")]
    [InlineData("-r image_raw=/a", "expected from:=to")]
    [InlineData("-r image_raw:=/my-camera/image", "'/my-camera/image' is not a valid ROS name")]
    [InlineData("-r __node:=a/b", "not a valid ROS name")]
    [InlineData("-p base_fram:=a", "did you mean 'base_frame'")]
    [InlineData("-p base_frame:=odom", "must differ")]
    public void AMistakeIsNamed(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new NodeSettings(Parse(line).ReadParameters(Assert.Fail))).Message);

    private static RosArguments Parse(string line) => new(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
