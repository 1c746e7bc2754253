using System.Text;

namespace Sparrow.Testing;

/// <summary>An empty folder that is removed afterwards.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("sparrow-test-").FullName;

    /// <summary>A path in the folder, whose own folder exists.</summary>
    public string this[string name]
    {
        get
        {
            string path = Path.Join(Root, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return path;
        }
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] content)
    {
        File.WriteAllBytes(this[name], content);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
