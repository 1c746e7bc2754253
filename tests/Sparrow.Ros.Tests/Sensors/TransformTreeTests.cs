using Sparrow.Geometry;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Tests.Sensors;

public sealed class TransformTreeTests
{
    private readonly TransformTree tree = new();

    [Fact]
    public void AnyTwoFramesOfARandomTreeAreJoined()
    {
        Random random = new(3);
        Vector3d Vector() => new(random.NextDouble(), random.NextDouble(), random.NextDouble());
        Pose[] rootFrom = [.. Enumerable.Range(0, 20).Select(_ => new Pose(Rotation.Exp(Vector()), Vector()))];
        for (int child = rootFrom.Length - 1; child > 0; child--)
        {
            int parent = random.Next(child);
            Add($"/f{parent}", $"f{child}", rootFrom[parent].Inverse() * rootFrom[child]);
        }

        for (int trial = 0; trial < 200; trial++)
        {
            int target = random.Next(20);
            int source = random.Next(20);
            Pose difference = rootFrom[source].Inverse() * rootFrom[target] * tree.Find($"f{target}", $"f{source}")!.Value;
            Assert.Equal(0, difference.Translation.Length + difference.Rotation.Angle, 1e-9);
        }
    }

    [Fact]
    public void SeparateTreesAndLoopsGiveNothing()
    {
        Add("a", "b", Pose.Identity);
        Add("b", "a", Pose.Identity);
        Add("base", "camera", Pose.Identity);

        Assert.Null(tree.Find("a", "camera"));
        Assert.Null(tree.Find("base", "b"));
    }

    [Fact]
    public void EndlessNewFramesAreNotKept()
    {
        Enumerable.Range(0, TransformTree.MaxFrames + 1).ToList().ForEach(tag => Add("camera", $"tag{tag}", Pose.Identity));

        Assert.NotNull(tree.Find("camera", "tag0"));
        Assert.Null(tree.Find("camera", $"tag{TransformTree.MaxFrames}"));
    }

    private void Add(string parent, string child, Pose pose) => tree.Add(new TransformMessage(0, parent, child, pose).Write(new()));
}
