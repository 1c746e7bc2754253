using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Mapping;

namespace Sparrow.Tracking;

/// <summary>
/// The tracking thread's side of the map: it tracks frames, asks for keyframes, and changes to each one's reference when it is
/// ready.
/// </summary>
internal sealed class FrontEnd(Mapper mapper)
{
    private readonly KeyframeRule rule = new();

    /// <summary>Where the keyframe that the mapper is working on was tracked. There is at most one.</summary>
    private Relative? pending;

    public Tracker Tracker { get; } = new(mapper.References);

    /// <summary>Takes up a map that has just been begun with this keyframe.</summary>
    public void Begin(Frame keyframe)
    {
        Tracker.Use(mapper.TakeReference(), Relative.Identity);
        Tracker.Rewind(keyframe);
        rule.Reset();
    }

    public void End()
    {
        Tracker.Use(null, Relative.Identity);
        pending = null;
    }

    public void TakeNewReference()
    {
        if (pending is { } tracked && mapper.TakeReference() is { } next)
        {
            Tracker.Use(next, tracked);
            pending = null;
        }
    }

    /// <param name="frame">Receives its pose, and whether it becomes a keyframe. If it was tracked, it must go to the mapper.</param>
    /// <param name="hint">A pose to try first.</param>
    /// <param name="becomesKeyframe">Overrides the rule.</param>
    public Alignment? Track(Frame frame, Pose? hint = null, bool? becomesKeyframe = null)
    {
        TakeNewReference();
        Alignment? alignment = Tracker.HasMap ? Tracker.Track(frame, hint) : null;
        frame.BecomesKeyframe = alignment is { } found && pending is null && (becomesKeyframe ?? rule.IsDue(Tracker.Reference, found));
        pending = frame.BecomesKeyframe ? frame.FromKeyframe : pending;
        return alignment;
    }
}
