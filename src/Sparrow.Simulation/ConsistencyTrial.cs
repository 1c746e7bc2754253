using MathNet.Numerics.Distributions;
using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>
/// Measures whether the published covariance is the size of the true error. Each run draws a robot, its installation's errors and a
/// drive from a seed. The result is the normalised estimation error squared (NEES) of one second's motion, whose mean should be 1.
/// </summary>
internal static class ConsistencyTrial
{
    private const int Rate = 20;

    /// <summary>
    /// The frames before this one are the start, which is not scored. A camera alone has its unit fitted to the second after it.
    /// </summary>
    private const int FirstScored = 2 * Rate;

    /// <summary>In a metre: the wheels' slip, in metres and radians.</summary>
    private const double SlipWalk = 0.003;

    /// <summary>In radians: the floor's waves, as in an ordinary building.</summary>
    private const double FloorTilt = 0.003;

    /// <summary>The mean NEES along x, y and z, and about them.</summary>
    public static double[] Run(ScaleSource sensors, IEnumerable<int> seeds)
    {
        List<double[]> seconds = [.. seeds.SelectMany(seed => Score(Drive(sensors, seed), isMetric: sensors != ScaleSource.None))];
        return [.. Enumerable.Range(0, 6).Select(axis => seconds.Average(nees => nees[axis]))];
    }

    private static Scenario Draw(int seed)
    {
        Random random = new(seed);
        double Uniform(double low, double high) => low + (high - low) * random.NextDouble();
        double Gaussian(double deviation) => Normal.Sample(random, 0, deviation);
        Vector3d Errors(double deviation) => new(Gaussian(deviation), Gaussian(deviation), Gaussian(deviation));

        Leg[] legs = [new(0.5, 0), .. Enumerable.Range(0, 5).Select(leg => new Leg(1.5, Uniform(0.3, 1), leg % 2 * Uniform(-0.6, 0.6)))];
        RobotPath flat = RobotPath.Drive(legs);
        Pose OnWaves(Pose pose)
        {
            Vector3d place = pose.Translation;
            Vector3d tilt = FloorTilt * new Vector3d(Math.Sin(5 * place.X + 3 * place.Y), Math.Sin(4 * place.X), 0);
            return pose * new Pose(Rotation.Exp(tilt), default);
        }

        return new(flat with { WorldFromBase = seconds => OnWaves(flat.WorldFromBase(seconds)) })
        {
            Rate = Rate,
            Seed = seed,
            Room = Room.Around(flat, seed),
            Noise = Uniform(1, 4),
            MountError = Errors(0.025),
            CameraDelay = Uniform(0, 0.05),
            Wheels = new(Gaussian(0.015), Gaussian(0.04), Gaussian(0.008)),
            Imu = Imu.Cheap with
            {
                Gyroscope = Imu.Cheap.Gyroscope with { Bias = Errors(0.01), Scale = Errors(0.005) },
                Accelerometer = Imu.Cheap.Accelerometer with { Bias = Errors(0.1), Scale = Errors(0.005) },
            },
        };
    }

    private static List<(Estimate Estimate, Pose Truth)> Drive(ScaleSource sensors, int seed)
    {
        Scenario scenario = Draw(seed);
        SimulatedRobot robot = new(scenario);
        using Odometer odometer = new(scenario.Calibration, new() { ScaleSource = sensors })
        {
            BaseFromCamera = scenario.BaseFromCamera,
            BaseFromImu = scenario.Imu?.BaseFromImu,
        };
        Queue<SimulatedWheelReading> wheels = new(Slipping(robot.RecordWheels(), new(seed)));
        Queue<SimulatedImuReading> imu = new(robot.RecordImu());
        List<(Estimate, Pose)> frames = [];
        foreach (SimulatedFrame frame in robot.Record())
        {
            long arrival = frame.Stamp + 1_000_000_000 / Rate;
            for (; wheels.TryPeek(out SimulatedWheelReading next) && next.Stamp <= arrival; wheels.Dequeue())
            {
                odometer.AddWheelOdometry(next.Stamp, next.OdomFromBase);
            }

            for (; imu.TryPeek(out SimulatedImuReading next) && next.Stamp <= arrival; imu.Dequeue())
            {
                odometer.AddImu(next.Stamp, next.AngularVelocity, next.SpecificForce);
            }

            frames.Add((odometer.Track(frame.Image, frame.Stamp, frame.Exposure), frame.WorldFromBase));
        }

        return frames;
    }

    private static IEnumerable<SimulatedWheelReading> Slipping(IEnumerable<SimulatedWheelReading> readings, Random random)
    {
        Pose last = Pose.Identity;
        Pose slipped = Pose.Identity;
        foreach (SimulatedWheelReading reading in readings)
        {
            Pose step = last.Inverse() * reading.OdomFromBase;
            double Slip() => SlipWalk * Math.Sqrt(step.Translation.Length) * Normal.Sample(random, 0, 1);
            slipped *= step * Pose.Exp(new(new(Slip(), Slip(), 0), new(0, 0, Slip())));
            last = reading.OdomFromBase;
            yield return reading with { OdomFromBase = slipped };
        }
    }

    /// <summary>A second's deviation is the sum of its frames' deviations of velocity, times their periods.</summary>
    private static IEnumerable<double[]> Score(List<(Estimate Estimate, Pose Truth)> frames, bool isMetric)
    {
        Pose Estimated(int first) => frames[first].Estimate.OdomFromBase.Inverse() * frames[first + Rate].Estimate.OdomFromBase;
        Pose True(int first) => frames[first].Truth.Inverse() * frames[first + Rate].Truth;

        double unit = isMetric ? 1 : Estimated(FirstScored).Translation.Length / True(FirstScored).Translation.Length;
        for (int first = FirstScored + (isMetric ? 0 : Rate); first + Rate < frames.Count; first += Rate / 2)
        {
            List<Estimate> second = frames.GetRange(first, Rate + 1).ConvertAll(frame => frame.Estimate);
            if (second.All(estimate => estimate.HasPose && estimate.IsMetric == isMetric))
            {
                Twist error = (True(first).Scaled(unit).Inverse() * Estimated(first)).Log();
                double Deviation(int axis) => second.Skip(1).Sum(estimate => Math.Sqrt(estimate.VelocityCovariance[7 * axis])) / Rate;
                yield return [.. Enumerable.Range(0, 6).Select(axis => Math.Pow(error[axis] / Deviation(axis), 2))];
            }
        }
    }
}
