using Sparrow.Geometry;

namespace Sparrow.Fusion.Filter;

/// <summary>What a witness reports, as up to six numbers. The filter differentiates it, so it needs no Jacobian of its own.</summary>
internal interface IMeasurement
{
    /// <summary>The errors on which the residual depends. The filter differentiates by these alone.</summary>
    ErrorSet Errors { get; }

    /// <summary>What the state predicts, less what was measured. An element that is always zero measures nothing.</summary>
    Twist Residual(in RobotState state);
}

/// <summary>How the state's poses and velocity follow from an earlier state.</summary>
internal interface ITransition
{
    RobotState Apply(in RobotState state);
}
