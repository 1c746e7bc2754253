using Sparrow.Geometry;

namespace Sparrow.Fusion.Filter;

/// <summary>
/// Ties a map to the filter's state by one keyframe and a scale, and keeps that keyframe the one that frames are tracked on.
/// </summary>
internal static class MapTie
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    /// <summary>Ties a new map to the robot at this frame, which therefore measures nothing. Its scale is not known.</summary>
    public static void Attach(KalmanFilter filter, ref Progress progress, in Sighting sighting, in Shutter shutter)
    {
        double guess = GuessedScale(sighting.Keyframe);
        filter.State = filter.State with { Scale = guess };
        filter.Reset(Errors.Scale, 1, Settings.GuessedScaleError * guess);
        filter.Predict(new KeyframeAtCamera(shutter));
        filter.AddNoise(Errors.Keyframe, Covariances.Transform(sighting.Noise, filter.State.Keyframe, guess, 1));
        progress.Map = sighting.Keyframe.Map;
        progress.Keyframe = null;
        progress.WorldFromKeyframe = sighting.Keyframe.WorldFromCamera * sighting.KeyframeFromFrame;
        progress.KnowsScale = false;
        progress.CameraNoise = Settings.YoungMapNoise;
        progress.Heard |= Witnesses.Camera;
    }

    /// <summary>Moves the state's keyframe to another of the same map. The map's drift enters here.</summary>
    public static void Follow(KalmanFilter filter, ref Progress progress, in SightedKeyframe keyframe)
    {
        if (keyframe.Number == progress.Keyframe)
        {
            return;
        }

        filter.Predict(new NextKeyframe(progress.WorldFromKeyframe.Inverse() * keyframe.WorldFromCamera));
        double scale = NoiseScale(filter, progress, keyframe);
        filter.AddNoise(Errors.Keyframe, Covariances.Transform(keyframe.Drift, filter.State.Keyframe, scale, progress.CameraNoise));
        filter.AddNoise(Errors.Scale, 1, progress.CameraNoise * Math.Pow(keyframe.ScaleDrift * filter.State.Scale, 2));
        progress.Keyframe = keyframe.Number;
        progress.WorldFromKeyframe = keyframe.WorldFromCamera;
    }

    /// <summary>The χ² of a frame on the state's keyframe. <see cref="KalmanFilter.Accept"/> may follow.</summary>
    public static double Test(KalmanFilter filter, in Progress progress, in Sighting sighting, in Shutter shutter)
    {
        double scale = NoiseScale(filter, progress, sighting.Keyframe);
        Covariance noise = Covariances.Transform(sighting.Noise, Pose.Identity, scale, progress.CameraNoise);
        Covariances.AddOuter(ref noise, Settings.StampJitter * filter.State.BaseFromCamera.Inverse().Adjoint(shutter.Velocity));
        return filter.Test(Witness(filter, progress, sighting, shutter), noise);
    }

    /// <summary>In metres, along the base's axes: how far the state has the camera from where it was tracked.</summary>
    public static Vector3d Miss(KalmanFilter filter, in Progress progress, in Sighting sighting, in Shutter shutter) =>
        filter.State.BaseFromCamera.Rotation * Witness(filter, progress, sighting, shutter).Residual(filter.State).Linear;

    /// <summary>Whether the map fits the other sensors only by having no size: it is of something that passes a robot at rest.</summary>
    public static bool HasShrunk(KalmanFilter filter, in SightedKeyframe keyframe) =>
        filter.State.Scale + Settings.SoftGate * Math.Sqrt(
            filter.Variance(Errors.Scale)) < Settings.LeastSceneDepth * keyframe.InverseDepth;

    private static CameraWitness Witness(KalmanFilter filter, in Progress progress, in Sighting sighting, in Shutter shutter) =>
        new(sighting.KeyframeFromFrame, shutter, progress.KnowsScale ? filter.State.Scale : null);

    private static double GuessedScale(in SightedKeyframe keyframe) => Settings.GuessedSceneDepth * keyframe.InverseDepth;

    /// <summary>
    /// The metres in a unit for the camera's noise. Too few would make it seem precise, so an unknown scale is not lowered.
    /// </summary>
    private static double NoiseScale(KalmanFilter filter, in Progress progress, in SightedKeyframe keyframe) =>
        progress.KnowsScale ? filter.State.Scale : Math.Max(filter.State.Scale, GuessedScale(keyframe));

    private readonly struct KeyframeAtCamera(Shutter shutter) : ITransition
    {
        public RobotState Apply(in RobotState state) => state with { Keyframe = shutter.Camera(state) };
    }

    /// <param name="link">In the map's unit.</param>
    private readonly struct NextKeyframe(Pose link) : ITransition
    {
        public RobotState Apply(in RobotState state) => state with { Keyframe = state.Keyframe * link.Scaled(state.Scale) };
    }
}
