using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Starting;

/// <summary>A proposed start: depths in a first frame, and the pose of a second from it.</summary>
internal sealed record Seed(WaitingFrame First, PointSet Points, WaitingFrame Second, Pose SecondFromFirst);

/// <summary>Watches the frames while there is no map, and proposes a start as soon as they show enough parallax.</summary>
internal sealed class Starter(Pinhole camera, float[] responseSlopes, int points, Backlog backlog) : IDisposable
{
    /// <summary>The median parallax to wait for, as a share of the image's width plus height and at least in pixels.</summary>
    private const double LeastParallax = 0.0014, LeastParallaxPixels = 1;

    /// <summary>Errors of calibration and of tracking leave about this share of a turn unexplained, which is no parallax.</summary>
    private const double TurnError = 0.01;

    /// <summary>At this many times that, more parallax will not tell two motions apart either.</summary>
    private const double AmbiguityPatience = 5;

    /// <summary>A start must also track this many frames that had no part in it.</summary>
    private const int VerifyingFrames = 2;
    private const int MostViews = 4, UnseededFrames = 5;

    /// <summary>After this many frames the first is renewed: before the backlog gives it up, and before the unseeded form drifts.</summary>
    private const int SeededPatience = 2000, UnseededPatience = 150;
    private const double LeastSurvivingShare = 0.35;

    private readonly CornerTracks corners = new(camera);
    private readonly PhotometricStart photometric = new(camera, responseSlopes, points);
    private Seed? proposal;
    private int framesSinceFirst, framesToWait;
    private bool isSeeded;

    /// <summary>The frame that parallax is measured from.</summary>
    public WaitingFrame? First { get; private set; }

    /// <summary>Takes a frame, and keeps it in the backlog.</summary>
    public Seed? Add(Frame frame, bool isBridged)
    {
        using IDisposable? timing = Stage.Begin("start");
        WaitingFrame? previous = backlog.Frames.LastOrDefault();
        WaitingFrame waiting = new(frame, isBridged) { Motion = previous?.Motion ?? 0 };
        backlog.Add(waiting, other => other == First || other == proposal?.Second);
        if (!frame.Pyramid.HasTexture())
        {
            (First, proposal) = (null, null);
            backlog.DropImage(waiting);
            return null;
        }

        if (previous is null || First?.Frame is null)
        {
            Begin(waiting, frame);
            return null;
        }

        (framesSinceFirst, framesToWait) = (framesSinceFirst + 1, framesToWait - 1);
        bool goesOn = isSeeded ? FollowCorners(First, previous, waiting, frame) : FollowUnseeded(First, previous, waiting, frame);
        if (proposal is { } seed && framesToWait <= 0)
        {
            // If the caller rejects it, the search goes on with more parallax.
            (proposal, First) = (null, isSeeded ? First : null);
            return seed;
        }

        if (!goesOn && proposal is null)
        {
            Begin(waiting, frame);
        }

        return null;
    }

    public void Dispose() => corners.Dispose();

    private static Brightness BrightnessChange(Frame second, Frame first) =>
        Brightness.OfMeans(second.Pyramid.MeanIntensity(), first.Pyramid.MeanIntensity());

    private void Begin(WaitingFrame waiting, Frame frame)
    {
        corners.Begin(frame.Pyramid);
        (First, proposal, framesSinceFirst, framesToWait) = (waiting, null, 0, 0);
        (waiting.Rays, isSeeded) = (corners.Rays, corners.Alive >= 1.5 * TwoViewSeed.FewestCorners);
        if (!isSeeded)
        {
            photometric.Begin(frame.Pyramid);
        }
    }

    /// <returns>Whether enough corners are left to go on from this first frame.</returns>
    private bool FollowCorners(WaitingFrame origin, WaitingFrame previous, WaitingFrame waiting, Frame frame)
    {
        Vector3d?[] before = corners.Rays;
        corners.Follow(frame.Pyramid);
        waiting.Rays = corners.Rays;
        if (corners.Alive < TwoViewSeed.FewestCorners / 2)
        {
            return false;
        }

        TurnFit turn = TurnFit.Between(origin.Rays ?? [], corners.Rays, previous.Turn * origin.Turn.Inverse());
        Link(previous, waiting, turn.SecondFromFirst * origin.Turn, TurnFit.Between(before, corners.Rays, Rotation.Identity).Parallax);
        double needed = Math.Max(LeastParallax * camera.Extent(), LeastParallaxPixels) / camera.Fx;
        double parallax = turn.Parallax / Math.Max(needed, TurnError * turn.SecondFromFirst.Angle);
        bool goesOn = framesSinceFirst < SeededPatience
            && corners.Alive >= Math.Max(TwoViewSeed.FewestCorners, LeastSurvivingShare * corners.Rays.Length);
        if (proposal is null && parallax > 1 && framesSinceFirst >= 2 && (framesToWait <= 0 || !goesOn))
        {
            framesToWait = VerifyingFrames;
            if (TwoViewSeed.Solve(Views(origin), camera, lastChance: parallax > AmbiguityPatience || !goesOn) is { } seed
                && origin.Frame is { } image)
            {
                photometric.Begin(image.Pyramid);
                photometric.AlignSeeded(frame.Pyramid, BrightnessChange(frame, image), seed);
                Propose(origin, waiting);
            }
        }

        return goesOn;
    }

    private bool FollowUnseeded(WaitingFrame origin, WaitingFrame previous, WaitingFrame waiting, Frame frame)
    {
        if (proposal is not null || origin.Frame is not { } image)
        {
            return true;
        }

        photometric.AlignUnseeded(frame.Pyramid, BrightnessChange(frame, image));
        Link(previous, waiting, photometric.SecondFromFirst.Rotation * origin.Turn, 0);
        if (photometric.FramesFree > UnseededFrames)
        {
            framesToWait = VerifyingFrames;
            Propose(origin, waiting);
            return false;
        }

        return framesSinceFirst < UnseededPatience && photometric.SecondFromFirst.Rotation.Angle < 0.3;
    }

    private static void Link(WaitingFrame previous, WaitingFrame waiting, Rotation turn, double parallax) =>
        (waiting.IsLinked, waiting.Turn, waiting.Motion) =
            (true, turn, previous.Motion + (turn * previous.Turn.Inverse()).Angle + 3 * parallax);

    private void Propose(WaitingFrame origin, WaitingFrame second) =>
        proposal = photometric.Conclude() is { } found ? new(origin, found, second, photometric.SecondFromFirst) : null;

    /// <summary>The corners in the first frame, in the last, and in a few evenly between.</summary>
    private List<Vector3d?[]> Views(WaitingFrame origin)
    {
        Vector3d?[][] all =
            [.. backlog.WithImages.SkipWhile(waiting => waiting != origin).Select(waiting => waiting.Rays).OfType<Vector3d?[]>()];
        int count = Math.Min(all.Length, MostViews);
        return [.. Enumerable.Range(0, count).Select(view => all[view * (all.Length - 1) / (count - 1)])];
    }
}
