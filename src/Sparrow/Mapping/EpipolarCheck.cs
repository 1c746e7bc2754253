namespace Sparrow.Mapping;

/// <summary>
/// Tests the map's motion by what it has not been fitted to. An edge matches somewhere along any line that crosses it, and the window
/// admits only points that matched, so a wrong motion can fit all its points. A corner lies on the right epipolar line alone.
/// </summary>
internal sealed class EpipolarCheck(MappingSettings settings)
{
    /// <summary>Corners that were searched for a first time, and those of them that were on their line. Both fade.</summary>
    private float sought, found;

    /// <summary>Whether most corners were not where the map's motion allows them to be.</summary>
    public bool HasFailed => sought >= settings.FewestCheckedCorners && found < settings.LeastFoundCornerShare * sought;

    /// <summary>Counts a search, if it is the first for a corner.</summary>
    /// <param name="candidate">As it was before the search.</param>
    /// <param name="energy">That of its best match.</param>
    public void Add(in Candidate candidate, float energy)
    {
        float trace = candidate.Gxx + candidate.Gyy;
        float determinant = candidate.Gxx * candidate.Gyy - candidate.Gxy * candidate.Gxy;
        if (candidate.IsBounded || candidate.WasMissed || !float.IsFinite(energy) || determinant < settings.LeastCornerness * trace * trace)
        {
            return;
        }

        // A shift in a typical direction costs half the trace for each square pixel.
        sought++;
        found += energy < settings.CornerTolerance * settings.CornerTolerance * trace / 2 ? 1 : 0;
    }

    /// <summary>A keyframe has been made, so the earlier searches count less.</summary>
    public void Fade()
    {
        sought *= settings.CornerMemory;
        found *= settings.CornerMemory;
    }

    public void Clear()
    {
        sought = 0;
        found = 0;
    }
}
