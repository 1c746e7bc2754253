using Sparrow.Geometry;

namespace Sparrow.Window;

/// <summary>
/// The camera's motion between two keyframes is what another sensor measured. The residual is the difference of the translations
/// in metres, then that of the rotations in radians, both in the earlier keyframe's axes.
/// </summary>
/// <param name="measured">The earlier keyframe from the later, in metres.</param>
/// <param name="translationWeight">Per square metre.</param>
/// <param name="rotationWeight">Per square radian.</param>
internal readonly struct MotionFactor(Pose measured, double translationWeight, double rotationWeight) : IFactor
{
    public int Rows => 6;

    public double Weight(int row) => row < 3 ? translationWeight : rotationWeight;

    public void Residual(in FactorStates states, Span<double> residual)
    {
        Pose motion = EarlierFromLater(states);
        Twist error = new(Scale(states) * motion.Translation - measured.Translation, RotationError(motion));
        error.CopyTo(residual);
    }

    public void Jacobian(in FactorStates states, FactorJacobian jacobian)
    {
        // Steps of the two keyframes make the motion exp(δ_earlier) · motion · exp(−δ_later).
        Pose motion = EarlierFromLater(states);
        double scale = Scale(states);
        Vector3d rotationError = RotationError(motion);
        for (int column = 0; column < 6; column++)
        {
            Twist step = Twist.Axis(column);
            Twist byEarlier = new(
                scale * (step.Linear + step.Angular.Cross(motion.Translation)),
                ChangeOfLog(rotationError, step.Angular));
            Twist byLater = new(
                -scale * (motion.Rotation * step.Linear),
                ChangeOfLog(rotationError, -(motion.Rotation * step.Angular)));
            for (int row = 0; row < Rows; row++)
            {
                jacobian.ByEarlier(row)[column] = byEarlier[row];
                jacobian.ByLater(row)[column] = byLater[row];
            }
        }

        for (int row = 0; row < 3; row++)
        {
            jacobian.ByShared(row)[Unknowns.LogScale] = scale * motion.Translation[row];
        }
    }

    private static Pose EarlierFromLater(in FactorStates states) => states.Earlier.Pose * states.Later.Pose.Inverse();

    private static double Scale(in FactorStates states) => Math.Exp(states.Shared[Unknowns.LogScale]);

    /// <summary>How the logarithm of a rotation changes with a turn on its left: SO(3)'s inverse left Jacobian, to second order.</summary>
    private static Vector3d ChangeOfLog(Vector3d log, Vector3d turn) =>
        turn - 0.5 * log.Cross(turn) + 1.0 / 12 * log.Cross(log.Cross(turn));

    private Vector3d RotationError(Pose motion) => (motion.Rotation * measured.Rotation.Inverse()).Log();
}
