using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Sensors;
using Sparrow.Window;

namespace Sparrow.Starting;

/// <summary>A proposed start: depths in a first frame, and the pose of a second from it.</summary>
internal sealed record Seed(WaitingFrame First, PointSet Points, WaitingFrame Second, Pose SecondFromFirst);

/// <summary>Watches the frames, and proposes a start as soon as they show enough parallax.</summary>
internal sealed class SeedFinder(Pinhole camera, PhotometricStart photometric, Backlog backlog, FaultLog faults, StartSettings settings)
{
    private readonly CornerTracks corners = new(camera, settings);
    private readonly TwoViewSolver solver = new(camera, faults, settings);

    /// <summary>A seed that waits for the frames that will verify it.</summary>
    private Seed? proposal;
    private int framesSinceFirst;

    /// <summary>Until the proposal is handed over or, if there is none, until the next attempt.</summary>
    private int framesToWait;

    /// <summary>Whether the first frame has enough corners to follow.</summary>
    private bool usesCorners;

    /// <summary>The frame that parallax is measured from.</summary>
    public WaitingFrame? First { get; private set; }

    /// <summary>Takes a frame, and keeps it in the backlog.</summary>
    public Seed? Add(Frame frame)
    {
        using IDisposable? timing = Stage.Begin("start");
        WaitingFrame? previous = backlog.Frames.LastOrDefault();
        WaitingFrame waiting = new(frame) { Motion = previous?.Motion ?? 0 };
        backlog.Add(waiting, other => other == First || other == proposal?.Second);
        if (!frame.Pyramid.HasTexture())
        {
            First = null;
            proposal = null;
            backlog.DropImage(waiting);
            return null;
        }

        if (previous is null || First?.Frame is not { } firstImage)
        {
            MakeFirst(waiting, frame);
            return null;
        }

        framesSinceFirst++;
        framesToWait--;
        Views views = new(First, firstImage, previous, waiting, frame);
        bool goesOn = usesCorners ? FollowCorners(views) : FollowWithoutCorners(views);
        if (proposal is { } seed && framesToWait <= 0)
        {
            // If the seed proves wrong, the corners are followed on, for more parallax. The next one waits for as many frames as
            // this one has had to replay, so that failing starts cost each frame about one more, however long they go on.
            framesToWait = backlog.WithImages.Count;
            proposal = null;
            First = usesCorners ? First : null;
            return seed;
        }

        if (!goesOn && proposal is null)
        {
            MakeFirst(waiting, frame);
        }

        return null;
    }

    /// <summary>Records how the newest frame has turned from the first, and how much parallax it adds to the previous.</summary>
    private void Link(in Views views, Rotation newestFromFirst, double parallax)
    {
        WaitingFrame newest = views.Newest;
        newest.IsLinked = true;
        newest.Orientation = newestFromFirst * views.First.Orientation;
        double turn = (newest.Orientation * views.Previous.Orientation.Inverse()).Angle;
        newest.Motion = views.Previous.Motion + turn + settings.ParallaxWeight * parallax;
    }

    private void MakeFirst(WaitingFrame waiting, Frame frame)
    {
        First = waiting;
        proposal = null;
        framesSinceFirst = 0;
        framesToWait = 0;
        corners.Begin(frame.Pyramid);
        waiting.Rays = corners.Rays;
        usesCorners = corners.Alive >= settings.FewestFirstCorners;
        if (!usesCorners)
        {
            photometric.Begin(frame.Pyramid);
        }
    }

    /// <returns>Whether enough corners are left to go on from this first frame.</returns>
    private bool FollowCorners(in Views views)
    {
        Vector3d?[] before = corners.Rays;
        corners.Follow(views.NewestImage.Pyramid);
        views.Newest.Rays = corners.Rays;
        if (corners.Alive < settings.FewestCornersToLink)
        {
            return false;
        }

        Rotation guess = views.Previous.Orientation * views.First.Orientation.Inverse();
        RotationFit sinceFirst = RotationFit.Between(views.First.Rays ?? [], corners.Rays, guess, faults, settings);
        RotationFit sincePrevious = RotationFit.Between(before, corners.Rays, Rotation.Identity, faults, settings);
        Link(views, sinceFirst.SecondFromFirst, sincePrevious.Parallax);

        double noiseParallax = Math.Max(settings.LeastParallax * camera.Extent(), settings.LeastParallaxPixels) / camera.Fx;
        double neededParallax = Math.Max(noiseParallax, settings.TurnError * sinceFirst.SecondFromFirst.Angle);
        double fewestCorners = Math.Max(settings.FewestCorners, settings.LeastSurvivingShare * corners.Rays.Length);
        bool goesOn = framesSinceFirst < settings.SeededPatience && corners.Alive >= fewestCorners;
        bool hasThreeViews = framesSinceFirst >= 2;
        if (proposal is null && sinceFirst.Parallax > neededParallax && hasThreeViews && (framesToWait <= 0 || !goesOn))
        {
            ProposeFromCorners(views, isLastChance: sinceFirst.Parallax > settings.AmbiguityPatience * neededParallax || !goesOn);
        }

        return goesOn;
    }

    private void ProposeFromCorners(in Views views, bool isLastChance)
    {
        framesToWait = settings.VerifyingFrames;
        if (solver.Solve(Tracks(views.First), corners.Shapes, isLastChance) is { } solution)
        {
            photometric.Begin(views.FirstImage.Pyramid);
            photometric.AlignSeeded(views.NewestImage.Pyramid, views.NewestFromFirst, solution);
            Propose(views);
        }
    }

    /// <returns>Whether to go on from this first frame.</returns>
    private bool FollowWithoutCorners(in Views views)
    {
        if (proposal is not null)
        {
            return true;
        }

        photometric.AlignUnseeded(views.NewestImage.Pyramid, views.NewestFromFirst);
        Link(views, photometric.SecondFromFirst.Rotation, parallax: 0);
        if (photometric.FramesReleased > settings.FramesAfterRelease)
        {
            framesToWait = settings.VerifyingFrames;
            Propose(views);
            return false;
        }

        return framesSinceFirst < settings.UnseededPatience && photometric.SecondFromFirst.Rotation.Angle < settings.LargestUnseededTurn;
    }

    private void Propose(in Views views) =>
        proposal = photometric.Conclude() is { } found ? new(views.First, found, views.Newest, photometric.SecondFromFirst) : null;

    /// <summary>The corners in the first frame, in the last, and in a few evenly between.</summary>
    private List<Vector3d?[]> Tracks(WaitingFrame first)
    {
        Vector3d?[][] all = [.. backlog.WithImages
            .SkipWhile(waiting => waiting != first)
            .Select(waiting => waiting.Rays)
            .OfType<Vector3d?[]>()];
        int count = Math.Min(all.Length, settings.MostViews);
        return [.. Enumerable.Range(0, count).Select(view => all[view * (all.Length - 1) / (count - 1)])];
    }

    /// <summary>The frames that one step of the search looks at.</summary>
    private readonly record struct Views(
        WaitingFrame First, Frame FirstImage, WaitingFrame Previous, WaitingFrame Newest, Frame NewestImage)
    {
        public Brightness NewestFromFirst => Brightness.OfMeans(NewestImage.Pyramid.MeanIntensity(), FirstImage.Pyramid.MeanIntensity());
    }
}
