using Sparrow.Diagnostics;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Starting;
using Sparrow.Window;

namespace Sparrow;

/// <summary>Puts together the stages that work on a preprocessor's frames, and gives each its settings.</summary>
/// <param name="preprocessor">Has the working camera and the photometric correction.</param>
/// <param name="frames">The pool that the stages take frames from and return them to.</param>
/// <param name="size">How many keyframes and points a window holds.</param>
/// <param name="settings">Of all stages.</param>
/// <param name="faults">Counts failed solves.</param>
internal sealed class StageFactory(
    Preprocessor preprocessor, Pool<Frame> frames, OdometerSettings size, StageSettings settings, FaultLog faults)
{
    private readonly int levels = Pyramid.LevelsFor(preprocessor.Camera, settings.Images);

    public Starter NewStarter()
    {
        Backlog backlog = new(frames, settings.Start);
        PhotometricStart photometric =
            new(preprocessor.Camera, NewSelector(), levels, size.Points, faults, settings.Window, settings.Start);
        SeedFinder seeds = new(preprocessor.Camera, photometric, backlog, faults, settings.Start);
        return new(seeds, backlog, new Pool<Map>(NewMap).Filled(1), frames, settings.Start);
    }

    private Map NewMap()
    {
        SlidingWindow window = new(preprocessor.Camera, size, preprocessor.Correction, frames, faults, settings.Window);
        Mapper mapper = new(window, NewSelector(), frames, levels, settings.Mapping);
        return new(mapper, faults, settings.Tracking);
    }

    private PixelSelector NewSelector() => new(preprocessor.Camera, preprocessor.Correction.ResponseSlopes(), settings.Selection);
}
