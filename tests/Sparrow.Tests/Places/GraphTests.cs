using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Sparrow.Geometry;
using Sparrow.Places.Graph;

namespace Sparrow.Tests.Places;

public class GraphTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly Gen<double[]> Steps = Gen.Double[-1, 1].Array[Similarity.Size];
    private static readonly Gen<Similarity> Similarities = Steps.Select(step => Similarity.FromStep(step));

    [Fact]
    public void SimilaritiesFormAGroupThatActsOnPoints() => Gen.Select(Similarities, Similarities, Steps).Sample((a, b, step) =>
    {
        Vector3d point = new(step[0], step[1], step[2]);
        Assert.InRange((a * b * point - a * (b * point)).Length, 0, 1e-12);
        AssertSame(b, a.Inverse() * (a * b), 1e-12);
        AssertSame(a, Similarity.FromStep(a.ToStep()), 1e-12);
    }, seed: Seed);

    [Fact]
    public void TheAdjointCarriesASmallStepThrough() => Gen.Select(Similarities, Steps).Sample((transform, direction) =>
    {
        Vector<double> step = 1e-6 * Vector<double>.Build.Dense(direction);
        Similarity carried = Similarity.FromStep((UncertainPose.Adjoint(transform) * step).ToArray());
        AssertSame(transform * Similarity.FromStep(step.ToArray()), carried * transform, 1e-10);
    }, seed: Seed);

    [Fact]
    public void AnErrorOfHeadingBecomesOneOfPositionFurtherOn()
    {
        UncertainPose turned = Uncertain(Similarity.Identity, linear: 0, angular: 0.01);
        UncertainPose further = turned * UncertainPose.Exact(new(Visit.At(10), Scale: 2));

        Assert.Equal(Math.Sqrt(2) * 0.1 / 2, further.LinearError, 1e-6);
        Assert.InRange((further.Inverse().Inverse().Covariance - further.Covariance).L1Norm(), 0, 1e-12);
    }

    [Fact]
    public void TwoMeasurementsAreWeighedByTheirVariances()
    {
        UncertainPose rough = Uncertain(new(Visit.At(0)), linear: 2, angular: 1);
        UncertainPose fine = Uncertain(new(Visit.At(5)), linear: 1, angular: 1);

        Assert.Equal(4, rough.FusedWith(fine).Mean.Translation.X, 1e-9);
        Assert.Equal(0.8, rough.FusedWith(fine).Covariance[0, 0], 1e-9);
        Assert.Equal(5, rough.ChiSquare(fine), 1e-9);
    }

    [Fact]
    public void TheOptimiserFindsThePosesThatExactLinksWereMadeFrom() => Steps.Array[8].Sample(steps =>
    {
        Similarity[] truth = [.. steps.Select(step => Similarity.FromStep(step))];
        PoseGraph graph = Ring(truth, number => new(number));
        foreach (Place node in graph.Nodes.Skip(1))
        {
            node.MapFromCamera *= Similarity.FromStep([.. steps[node.Number - 1].Select(value => 0.2 * value)]);
        }

        new GraphOptimizer(graph, piece: 0, new()).Optimize();

        Assert.All(graph.Nodes, node => AssertSame(truth[node.Number], node.MapFromCamera, 1e-5));
    }, seed: Seed, iter: 20);

    [Fact]
    public void AFalseLoopAmongTrueOnesLosesItsPull()
    {
        Similarity[] truth = [.. Enumerable.Range(0, 12).Select(step => new Similarity(Visit.At(step, 0, 0.1 * step)))];
        PoseGraph graph = Ring(truth, number => new(number));
        PoseGraph.Connect(new(graph.Nodes[2], graph.Nodes[8], Uncertain(Similarity.Identity, 0.01, 0.01), new(isLoop: true)));

        new GraphOptimizer(graph, piece: 0, new()).Optimize();

        Assert.All(graph.Nodes, node => AssertSame(truth[node.Number], node.MapFromCamera, 0.02));
    }

    [Fact]
    public void MetresAndGravityResizeAndLevelAMapThatHadNeither()
    {
        Similarity[] truth = [.. Enumerable.Range(0, 6).Select(step => new Similarity(Visit.At(step, 0, step)))];
        PoseGraph graph = Ring(truth, number => new(number) { IsMetric = number > 3, Up = number > 3 ? new(0, 0, 1) : null });
        graph.MovePiece(graph.Nodes[0], new(new(Rotation.Exp(new(0.2, 0, 0)), default), Scale: 0.5));

        new GraphOptimizer(graph, piece: 0, new()).Optimize();

        Assert.All(graph.Nodes, node => AssertSame(truth[node.Number], node.MapFromCamera, 1e-4));
    }

    [Fact]
    public void AContractedWaypointLeavesItsMeasurementsAndFollowsItsParent()
    {
        Similarity[] truth = [.. Enumerable.Range(0, 4).Select(step => new Similarity(Visit.At(step, 1, step)))];
        PoseGraph graph = Ring(truth, number => new(number));
        Place[] nodes = [.. graph.Nodes];

        graph.Contract(nodes[1]);
        graph.MovePiece(nodes[0], new Similarity(Visit.At(7)) * truth[0]);

        Assert.Equal(3, graph.Links.Count());
        Assert.All(
            graph.Links,
            link => AssertSame(truth[link.First.Number].Inverse() * truth[link.Second.Number], link.FirstFromSecond.Mean, 1e-9));
        AssertSame(new Similarity(Visit.At(7)) * truth[1], nodes[1].Resolve().MapFromCamera, 1e-9);
    }

    private static UncertainPose Uncertain(Similarity mean, double linear, double angular) =>
        UncertainPose.Of(mean, Covariances.Isotropic(linear, angular), scaleVariance: 1e-12 + angular * linear);

    private static PoseGraph Ring(Similarity[] truth, Func<int, Place> make)
    {
        PoseGraph graph = new();
        foreach ((int number, Similarity pose) in truth.Index())
        {
            graph.Add(make(number));
            graph.Nodes[number].MapFromCamera = pose;
        }

        foreach (Place node in graph.Nodes)
        {
            Place next = graph.Nodes[(node.Number + 1) % truth.Length];
            PoseGraph.Connect(new(node, next, Uncertain(node.MapFromCamera.Inverse() * next.MapFromCamera, 0.01, 0.01)));
        }

        return graph;
    }

    private static void AssertSame(Similarity expected, Similarity actual, double tolerance) =>
        Assert.All((expected.Inverse() * actual).ToStep(), value => Assert.Equal(0, value, tolerance));
}
