using System.Numerics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.OpenCv;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Tests.Places;

public class RecognitionTests
{
    private static readonly Landmarks Hall = Landmarks.Hall(seed: 1, -8, 8);

    [Fact]
    public void TheIndexFindsMostNearDescriptorsOnceAndNoForgottenOnes()
    {
        Random random = new(1);
        FeatureIndex index = new(new());
        Place[] places = [.. Enumerable.Range(0, 3).Select(number => new Place(number) { Appearance = AnyAppearance(random) })];
        Array.ForEach(places, index.Add);
        Descriptor[] sought =
            [.. places[2].Appearance!.Features.Select(feature => Landmarks.Changed(feature.Corner.Descriptor, 30, random))];
        Descriptor gone = places[0].Appearance!.Features[0].Corner.Descriptor;
        int Found() =>
            sought.Index().Count(one => index.Find(one.Item) is [var only] && only.Place == places[2] && only.Feature == one.Index);

        int before = Found();
        index.Forget(places[0]);
        Assert.Empty(index.Find(gone));
        index.Forget(places[1]);

        Assert.InRange(before, 0.85 * sought.Length, sought.Length);
        Assert.Equal(before, Found());
    }

    [Fact]
    public void AProjectionsDerivativesMatchFiniteDifferences()
    {
        const double Step = 1e-6;
        Appearance place = Hall.SeenFrom(Pose.BodyFromOptical, unit: 1, new(1));
        Pose placeFromView = Pose.Exp(new(new(0.2, -0.1, 0.3), new(0.05, 0.1, -0.02)));
        Projection At(int feature, Twist step) =>
            Projection.Of(place, feature, (placeFromView * Pose.Exp(step)).Inverse(), place.Camera, new())!.Value;

        for (int feature = 0; feature < 20; feature++)
        {
            for (int axis = 0; axis < 6; axis++)
            {
                Projection here = At(feature, default);
                Projection moved = At(feature, Step * Twist.Axis(axis));
                Assert.Equal(here.XByPose[axis], (moved.X - here.X) / Step, 0.01);
                Assert.Equal(here.YByPose[axis], (moved.Y - here.Y) / Step, 0.01);
            }
        }
    }

    [Fact]
    public void ASightingsErrorIsWithinItsCovariance()
    {
        Random random = new(1);
        double[] chiSquares = [.. Enumerable.Range(0, 20).Select(trial =>
        {
            Pose worldFromPlace = Visit.At(0, 0, trial) * Pose.BodyFromOptical with { Translation = new(0, 0, 1) };
            Pose truth = Pose.Exp(new(new(0.5 * random.NextDouble(), 0, random.NextDouble()), new(0, 0.2 * random.NextDouble(), 0)));
            Place place = new(0) { Appearance = Hall.SeenFrom(worldFromPlace, unit: 1, random) };
            Appearance view = Hall.SeenFrom(worldFromPlace * truth, unit: 3, random);
            FeatureIndex index = new(new());
            index.Add(place);
            LookAlikes lookAlikes = new(view, new(Landmarks.Texture, Landmarks.Camera.Width), index, _ => true, own: null, new());
        Recognizer recognizer = new(view, isMetric: false, lookAlikes, new());
            return Assert.Single(recognizer.Search(_ => true)).PlaceFromView.ChiSquare(UncertainPose.Exact(new(truth, 1 / 3.0)));
        })];

        Assert.InRange(chiSquares.Average(), 0.2, Similarity.Size);
    }

    [Fact]
    public void ADoorsCornerIsPlainAndAPosterIsIntricate()
    {
        const int Side = 64;
        Corner middle = new(new(Side / 2, Side / 2), 1, default);
        double Directions(Func<double, double, double> shade) =>
            new Intricacy([.. Enumerable.Range(0, Side * Side).Select(at => (byte)shade(at % Side - Side / 2, at / Side - Side / 2))], Side)
                .DirectionsAt(middle);

        Assert.InRange(Directions((x, y) => 100 + 25 * (1 + Math.Tanh(x)) * (1 + Math.Tanh(y + 0.4 * x))), 1.5, 4);
        Assert.InRange(Directions((x, y) => 100 + 50 * Math.Sin(0.6 * x) * Math.Sin(0.6 * y)), 6, 8);
    }

    [Fact]
    public void CornersOfEveryLevelLieWhereTheyAreInTheImage()
    {
        const int Width = 400, Height = 300;
        Random random = new(1);
        Vector2[] spots =
            [.. Enumerable.Range(0, 35).Select(at => new Vector2(50 + 50 * (at % 7), 50 + 50 * (at / 7)) + new Vector2(random.Next(9)))];
        float Nearest(Vector2 pixel) => spots.Min(spot => Vector2.DistanceSquared(spot, pixel));
        byte[] image =
            [.. Enumerable.Range(0, Width * Height).Select(at => (byte)(50 + 150 * MathF.Exp(-Nearest(new(at % Width, at / Width)) / 8)))];

        Corner[] coarse = [.. OrbCorners.Find(image, Width, Height, most: 500).Where(corner => corner.Size > 1.5)];

        Vector2 bias =
            coarse.Select(corner => corner.Pixel - spots.MinBy(spot => Vector2.Distance(spot, corner.Pixel))).Aggregate(Vector2.Add);
        Assert.InRange(coarse.Length, spots.Length, 3 * spots.Length);
        Assert.InRange(bias.Length() / coarse.Length, 0, 0.2);
    }

    private static Appearance AnyAppearance(Random random) =>
        new(Landmarks.Camera, [.. Enumerable.Range(0, 300).Select(_ => new Feature(new(default, 1, Landmarks.AnyLook(random)), 1))], 1);
}
