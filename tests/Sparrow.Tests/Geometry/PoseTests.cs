using CsCheck;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Tests.Geometry;

public class PoseTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    // Sizes on both sides of where the series take over from the closed forms.
    private static readonly Gen<Vector3d> Vectors = Gen.Select(Gen.Double[-1, 1].Array[3], Gen.Int[0, 4], (v, size) =>
        new[] { 1.7, 1e-2, 1e-3, 1e-9, 0 }[size] * new Vector3d(v[0], v[1], v[2]));
    private static readonly Gen<Twist> Twists = Gen.Select(Vectors, Vectors, (linear, angular) => new Twist(linear, angular));
    private static readonly Gen<Pose> Poses = Twists.Select(Pose.Exp);

    [Fact]
    public void ProductsAssociate() => Gen.Select(Poses, Poses, Poses).Sample((a, b, c) => AssertSame(a * b * c, a * (b * c)), seed: Seed);

    [Fact]
    public void TheInverseUndoesFromBothSides() => Poses.Sample(pose =>
    {
        AssertSame(Pose.Identity, pose * pose.Inverse());
        AssertSame(pose, pose.Inverse() * pose * pose * Pose.Identity);
    }, seed: Seed);

    [Fact]
    public void AProductActsLikeItsFactorsInTurn() =>
        Gen.Select(Poses, Poses, Vectors).Sample((a, b, point) =>
            Assert.InRange((a * b * point - a * (b * point)).Length, 0, 1e-12), seed: Seed);

    [Fact]
    public void LogUndoesExp() => Twists.Sample(twist =>
    {
        Twist error = Pose.Exp(twist).Log() + -1 * twist;
        Assert.InRange(error.Linear.Length + error.Angular.Length, 0, 1e-9);
    }, seed: Seed);

    [Fact]
    public void ExpIsMotionAtConstantVelocity() =>
        Twists.Sample(twist => AssertSame(Pose.Exp(twist), Pose.Exp(0.3 * twist) * Pose.Exp(0.7 * twist)), seed: Seed);

    [Fact]
    public void TheAdjointCarriesAMotionAcrossAPose() =>
        Gen.Select(Poses, Twists).Sample((pose, twist) =>
            AssertSame(pose * Pose.Exp(twist), Pose.Exp(pose.Adjoint(twist)) * pose), seed: Seed);

    [Fact]
    public void ARotationSurvivesItsMatrix() => Poses.Sample(pose =>
        AssertSame(pose, pose with
        {
            Rotation = Rotation.FromAxes(
            pose.Rotation.Column(0), pose.Rotation.Column(1), pose.Rotation.Column(2))
        }), seed: Seed);

    [Fact]
    public void OpticalAxesBecomeThoseOfRep103()
    {
        Assert.Equal(new Vector3d(1, 0, 0), Pose.BodyFromOptical * new Vector3d(0, 0, 1));
        Assert.Equal(new Vector3d(0, -1, 0), Pose.BodyFromOptical * new Vector3d(1, 0, 0));
    }

    [Fact]
    public void BrightnessesComposeAndInvert() => Gen.Double[-2, 2].Array[5].Sample(v =>
    {
        static double Apply(Brightness change, double intensity) => change.Gain * intensity + change.Offset;

        Brightness a = new(v[0], v[1]);
        Brightness b = new(v[2], v[3]);
        Assert.Equal(Apply(a, Apply(b, v[4])), Apply(a * b, v[4]), 1e-9);
        Assert.Equal(v[4], Apply(a.Inverse(), Apply(a, v[4])), 1e-9);
    }, seed: Seed);

    private static void AssertSame(Pose expected, Pose actual)
    {
        Assert.InRange((expected.Translation - actual.Translation).Length, 0, 1e-9);
        Assert.InRange((expected.Rotation.Inverse() * actual.Rotation).Angle, 0, 1e-9);
    }
}
