using MathNet.Numerics.LinearAlgebra;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Window;

namespace Sparrow.Tests.Kernels;

/// <summary>The window's normal equations as one dense system, the depths last. Every derivative is a finite difference.</summary>
internal sealed class PlainWindow
{
    private readonly SlidingWindow window;

    public PlainWindow(SlidingWindow window)
    {
        this.window = window;
        int depth = Unknowns.Of(window.Count);
        int size = depth + window.PointCount;
        Hessian = Matrix<double>.Build.Dense(size, size);
        Gradient = Vector<double>.Build.Dense(size);
        for (int host = 0; host < window.Count; host++)
        {
            for (int point = 0; point < window[host].Points.Count; point++, depth++)
            {
                foreach (int target in Enumerable.Range(0, window.Count).Where(target => target != host))
                {
                    AddResidual(host, target, point, depth);
                }
            }
        }
    }

    public Matrix<double> Hessian { get; }

    public Vector<double> Gradient { get; }

    public int Inliers { get; private set; }

    /// <summary>Where a pixel of a point's pattern lies in the target, if the lens moves the image's corners outwards by so much.</summary>
    private static (double U, double V) Distorted(
        Pose targetFromHost, Pinhole camera, double atCorner, (double X, double Y) point, int pixel, double inverseDepth)
    {
        (double X, double Y) Shift((double X, double Y) at)
        {
            Vector3d ray = camera.Ray(at.X, at.Y);
            double radius = double.Hypot(ray.X, ray.Y) / double.Hypot(camera.Width / camera.Fx / 2, camera.Height / camera.Fy / 2);
            double share = atCorner * radius * radius / double.Hypot(camera.Width / 2.0, camera.Height / 2.0);
            return (share * (at.X - camera.Cx), share * (at.Y - camera.Cy));
        }

        (double X, double Y) inHost = Shift(point);
        (double X, double Y) inTarget = Shift(Plain.Project(targetFromHost, camera, point.X, point.Y, inverseDepth));
        (double x, double y) = (point.X - inHost.X, point.Y - inHost.Y);
        (double X, double Y) Along(double share) =>
            Plain.Project(targetFromHost, camera, x + share * Pattern.X[pixel], y + share * Pattern.Y[pixel], inverseDepth);

        // The pattern is warped to first order.
        double u = Along(0).X + (Along(1e-3).X - Along(-1e-3).X) / 2e-3;
        double v = Along(0).Y + (Along(1e-3).Y - Along(-1e-3).Y) / 2e-3;
        Assert.InRange(double.Hypot(u - Along(1).X, v - Along(1).Y), 0, 0.02);
        return (u + inTarget.X, v + inTarget.Y);
    }

    private void AddResidual(int host, int target, int index, int depthUnknown)
    {
        Point point = window[host].Points[index];
        double x = point.X;
        double y = point.Y;
        double inverseDepth = point.InverseDepth;
        FrameState from = window[host].State;
        FrameState to = window[target].State;
        int[] unknowns =
        [
            .. Enumerable.Range(0, Unknowns.Intrinsics),
            .. Enumerable.Range(Unknowns.Of(host), Unknowns.PerFrame),
            .. Enumerable.Range(Unknowns.Of(target), Unknowns.PerFrame),
            depthUnknown,
        ];

        // The residual of one pixel in a linear image, when one unknown moves from its first estimate.
        double Moved(int unknown, double amount, double colour, double dx, double dy)
        {
            double[] d = new double[unknowns.Length];
            d[unknown] = amount;
            Pinhole camera = window.Camera with
            {
                Fx = window.Camera.Fx + d[0],
                Fy = window.Camera.Fy + d[1],
                Cx = window.Camera.Cx + d[2],
                Cy = window.Camera.Cy + d[3]
            };
            Pose relative = Pose.Exp(Twist.From(d.AsSpan(13))) * to.FirstEstimate.Pose * (Pose.Exp(
                Twist.From(d.AsSpan(5))) * from.FirstEstimate.Pose).Inverse();
            (double u, double v) = Distorted(relative, camera, d[4], (x, y), pixel: Pattern.Centre, inverseDepth + d[21]);
            double gain = Math.Exp(to.FirstEstimate.Brightness.LogGain + d[19] - from.FirstEstimate.Brightness.LogGain - d[11]);
            return dx * u + dy * v - d[20] - gain * (colour - from.FirstEstimate.Brightness.Offset - d[12]);
        }

        var pixels = Enumerable.Range(0, Pattern.Size).Select(pixel =>
        {
            (double u, double v) = Distorted(
                to.CameraFromWorld * from.WorldFromCamera, window.Camera, window.Shared[Unknowns.Distortion], (x, y), pixel, inverseDepth);
            var (own, seen) =
                (Plain.Sample(window[host].Image, x + Pattern.X[pixel], y + Pattern.Y[pixel]), Plain.Sample(window[target].Image, u, v));
            double residual = seen.Value - to.Brightness.Offset - Math.Exp(
                to.Brightness.LogGain - from.Brightness.LogGain) * (own.Value - from.Brightness.Offset);
            return (Colour: own.Value, seen.Dx, seen.Dy, Residual: residual);
        }).ToArray();
        double outlierEnergy = Math.Max(window[host].OutlierEnergy, window[target].OutlierEnergy);
        double energy = pixels.Sum(pixel => Plain.HuberEnergy(pixel.Residual));
        double student = 1 / (1 + energy / (window.Settings.HalfWeightShare * outlierEnergy));
        Pose current = to.CameraFromWorld * from.WorldFromCamera;
        double zoom = (current.Rotation * window.Camera.Ray(x, y) + inverseDepth * current.Translation).Z;
        if (Math.Max(zoom, 1 / zoom) > window.Settings.LargestZoom || !(energy < outlierEnergy))
        {
            return;
        }

        Inliers++;
        Matrix<double> jacobian = Matrix<double>.Build.Dense(Pattern.Size, unknowns.Length, (row, unknown) =>
            Plain.Derivative(amount => Moved(unknown, amount, pixels[row].Colour, pixels[row].Dx, pixels[row].Dy)));
        Matrix<double> huber = Matrix<double>.Build.DenseOfDiagonalArray([.. pixels.Select(pixel => Plain.HuberWeight(pixel.Residual))]);

        // The residual's own gain and offset act like the target's, and make its pixels' noise correlated.
        FramePair pair = window.Pair(host, target);
        Matrix<double> local = jacobian.SubMatrix(0, Pattern.Size, 19, 2);
        Matrix<double> variances =
            Matrix<double>.Build.DenseOfDiagonalArray([1 / pair.LocalGainWeight, 1 / pair.LocalOffsetWeight]);
        Matrix<double> weighted = student * jacobian.Transpose() * (huber.Inverse() + local * variances * local.Transpose()).Inverse();
        Matrix<double> hessian = weighted * jacobian;
        Vector<double> gradient = weighted * Vector<double>.Build.Dense([.. pixels.Select(pixel => pixel.Residual)]);
        for (int row = 0; row < unknowns.Length; row++)
        {
            Gradient[unknowns[row]] += gradient[row];
            for (int column = 0; column < unknowns.Length; column++)
            {
                Hessian[unknowns[row], unknowns[column]] += hessian[row, column];
            }
        }
    }
}
