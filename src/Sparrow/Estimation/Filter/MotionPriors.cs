using Sparrow.Geometry;

namespace Sparrow.Estimation.Filter;

/// <summary>A step goes on at the velocity of the last.</summary>
internal readonly struct Smoothness(double seconds) : IMeasurement
{
    public long Inputs => Errors.Step.Mask | Errors.Velocity.Mask;

    public Twist Residual(in State state) => state.Step.Log() + -seconds * state.Velocity;
}

/// <summary>On a floor, roll and pitch change little in a step.</summary>
internal readonly struct SteadyTilt(Vector3d reported) : IMeasurement
{
    public long Inputs => Errors.StepRotation.Mask;

    public Twist Residual(in State state) => new(default, (state.Step.Rotation.Log() - reported) with { Z = 0 });
}

/// <summary>A building's floor is level.</summary>
internal readonly struct Upright : IMeasurement
{
    public long Inputs => Errors.Tilt.Mask;

    public Twist Residual(in State state) => new(default, (state.OdomFromBase.Rotation.Inverse() * Vector3d.Axis(2)) with { Z = 0 });
}

/// <summary>A base on a floor does not move along its own z.</summary>
internal readonly struct NoHeave : IMeasurement
{
    public long Inputs => Errors.Step.Mask;

    public Twist Residual(in State state) => new(new(0, 0, state.Step.Translation.Z), default);
}

/// <summary>The zero-velocity update.</summary>
internal readonly struct AtRest : IMeasurement
{
    public long Inputs => Errors.Step.Mask;

    public Twist Residual(in State state) => new(state.Step.Translation, default);
}
