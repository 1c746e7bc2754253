using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Sparrow.Formats;

namespace Sparrow.Rcl;

/// <summary>
/// A message type as its package's C libraries define it. Every ROS installation has those, also for a camera driver's own
/// messages, so no package has to be built again with ros2_dotnet's generator.
/// </summary>
/// <param name="name">As in <c>sensor_msgs/msg/Image</c>.</param>
internal sealed unsafe class CMessageType(string name)
{
    private readonly nint create = Find(name, "generator", "{0}__create");
    private readonly nint destroy = Find(name, "generator", "{0}__destroy");

    public nint TypeSupport { get; } = TypeSupportOf("message", name);

    /// <param name="kind"><c>message</c> or <c>service</c>.</param>
    /// <param name="name">The type's name.</param>
    public static nint TypeSupportOf(string kind, string name) =>
        ((delegate* unmanaged<nint>)Find(name, "typesupport", $"rosidl_typesupport_c__get_{kind}_type_support_handle__{{0}}"))();

    public SafeHandle Create() => new Message(((delegate* unmanaged<nint>)create)(), destroy);

    private static nint Find(string name, string library, string symbol)
    {
        string package = name.Split('/')[0];
        return NativeLibrary.TryLoad($"lib{package}__rosidl_{library}_c.so", out nint handle)
            && NativeLibrary.TryGetExport(handle, symbol.Replace("{0}", name.Replace("/", "__")), out nint function)
            ? function
            : throw new InputException(name, $"is not installed: install the package {package}, and source its setup file");
    }

    private sealed class Message : SafeHandleZeroOrMinusOneIsInvalid
    {
        private readonly nint destroy;

        public Message(nint message, nint destroy)
            : base(ownsHandle: true)
        {
            handle = message;
            this.destroy = destroy;
        }

        protected override bool ReleaseHandle()
        {
            ((delegate* unmanaged<nint, void>)destroy)(handle);
            return true;
        }
    }
}
