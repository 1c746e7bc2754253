using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using Sparrow.Geometry;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Sparrow.Places.Graph;

/// <summary>
/// Moves the nodes of one piece so that they fit its links best: Gauss-Newton in Sim(3), with the scale held where a node is metric
/// and the tilt where it knows gravity. A node's step is taken in its own axes and unit.
/// </summary>
internal sealed class GraphOptimizer
{
    private const int Size = Similarity.Size;

    /// <summary>A loop of a kilometre that missed by a tenth needs about six.</summary>
    private const int MostIterations = 15;

    /// <summary>As a change of view. A smaller step is far below any link's error.</summary>
    private const double NegligibleStep = 1e-4;

    /// <summary>As a change of view: the longest step of a node's rotation or scale, beyond which the linearisation fails.</summary>
    private const double LongestStep = 0.5;

    /// <summary>As a change of view: the error of what is held. Less would cost the factorisation its digits.</summary>
    private const double HeldError = 1e-4;

    private readonly GraphSettings settings;
    private readonly List<Place> nodes;
    private readonly Dictionary<Place, int> rows = [];
    private readonly List<(Link Link, Matrix Information)> links;
    private readonly double[] gradient;
    private readonly CoordinateStorage<double> hessian;

    /// <param name="graph">Of the whole map.</param>
    /// <param name="piece">The part to optimise.</param>
    /// <param name="settings">The kernel, and the weight of gravity.</param>
    public GraphOptimizer(PoseGraph graph, int piece, GraphSettings settings)
    {
        this.settings = settings;
        nodes = [.. graph.Nodes.Where(node => node.Piece == piece)];
        nodes.ForEach(node => rows[node] = Size * rows.Count);
        links = [.. graph.Links.Where(link => link.First.Piece == piece).Select(link => (link, link.FirstFromSecond.Covariance.Inverse()))];
        gradient = new double[Size * nodes.Count];
        hessian = new(gradient.Length, gradient.Length, Size * Size * (3 * links.Count + 2 * nodes.Count + 1));
    }

    /// <param name="trusted">A new loop, which misses by all that it is to correct, and so would be taken for an outlier.</param>
    public void Optimize(Constraint? trusted = null)
    {
        bool goesOn = true;
        for (int iteration = 0; iteration < MostIterations && goesOn; iteration++)
        {
            hessian.Clear();
            Array.Clear(gradient);
            links.ForEach(edge => AddLink(edge.Link, edge.Information, isRobust: !edge.Link.IsFirm && edge.Link.Constraint != trusted));
            nodes.ForEach(AddScaleAndGravity);
            HoldGauge();
            goesOn = Solve() is { } step && Move(step) > NegligibleStep;
        }
    }

    /// <summary>How far the present poses are from a link's measurement, as a step of its second node.</summary>
    private static Vector Residual(Link link) =>
        Vector.Build.Dense((link.FirstFromSecond.Mean.Inverse() * link.First.MapFromCamera.Inverse() * link.Second.MapFromCamera).ToStep());

    private void AddLink(Link link, Matrix information, bool isRobust)
    {
        Vector residual = Residual(link);

        // Cauchy's kernel: a link that the rest of the graph contradicts loses its pull.
        Matrix weighted = isRobust ? information / (1 + residual * (information * residual) / settings.KernelWidth) : information;
        Matrix byFirst = -UncertainPose.Adjoint(link.Second.MapFromCamera.Inverse() * link.First.MapFromCamera);
        Matrix mixed = byFirst.TransposeThisAndMultiply(weighted);
        AddBlock(link.First, link.First, mixed * byFirst);
        AddBlock(link.First, link.Second, mixed);
        AddBlock(link.Second, link.Second, weighted);
        AddGradient(link.First, mixed * residual);
        AddGradient(link.Second, weighted * residual);
    }

    private void AddScaleAndGravity(Place node)
    {
        Similarity pose = node.MapFromCamera;
        if (node.IsMetric)
        {
            AddPrior(node, default, byScale: 1, Math.Log(pose.Scale), HeldError);
        }

        for (int axis = 0; axis < 2 && node.Up is { } up; axis++)
        {
            // The map's x and y axes are level.
            Vector3d level = pose.Rotation.Inverse().Column(axis);
            AddPrior(node, new(default, up.Cross(level)), byScale: 0, up.Dot(level), settings.LevelError);
        }
    }

    /// <summary>The oldest node stays where it is, in all that nothing else determines, so the map's frame does too.</summary>
    private void HoldGauge()
    {
        Place oldest = nodes[0];
        bool isLevel = nodes.Exists(node => node.Up is not null);
        for (int axis = 0; axis < 3; axis++)
        {
            Vector3d direction = oldest.MapFromCamera.Rotation.Inverse().Column(axis);
            AddPrior(oldest, new(oldest.InverseDepth * direction, default), byScale: 0, residual: 0, HeldError);
            AddPrior(oldest, new(default, isLevel && axis < 2 ? default : direction), byScale: 0, residual: 0, HeldError);
        }

        AddPrior(oldest, default, byScale: nodes.Exists(node => node.IsMetric) ? 0 : 1, residual: 0, HeldError);
    }

    /// <summary>One residual of one node, with its derivatives by that node's step.</summary>
    private void AddPrior(Place node, Twist byPose, double byScale, double residual, double error)
    {
        double[] derivatives = new double[Size];
        byPose.CopyTo(derivatives);
        derivatives[Similarity.ScaleIndex] = byScale;
        Vector jacobian = Vector.Build.Dense(derivatives) / error;
        AddBlock(node, node, jacobian.OuterProduct(jacobian));
        AddGradient(node, residual / error * jacobian);
    }

    /// <summary>Adds a block of the Hessian, and its mirror image.</summary>
    private void AddBlock(Place first, Place second, Matrix block)
    {
        int top = rows[first];
        int left = rows[second];
        for (int row = 0; row < Size; row++)
        {
            for (int column = first == second ? row : 0; column < Size; column++)
            {
                hessian.At(top + row, left + column, block.At(row, column));
                if (top + row != left + column)
                {
                    hessian.At(left + column, top + row, block.At(row, column));
                }
            }
        }
    }

    private void AddGradient(Place node, Vector part)
    {
        for (int row = 0; row < Size; row++)
        {
            gradient[rows[node] + row] += part[row];
        }
    }

    /// <returns>Null if rounding has spoilt the system. The poses then stay as they are.</returns>
    private double[]? Solve()
    {
        double[] step = new double[gradient.Length];
        try
        {
            SparseCholesky factor = SparseCholesky.Create(SparseMatrix.OfIndexed(hessian), ColumnOrdering.MinimumDegreeAtPlusA);
            factor.Solve(Array.ConvertAll(gradient, value => -value), step);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // That is what the library throws for a matrix that is not positive definite.
            return null;
        }

        return step.All(double.IsFinite) ? step : null;
    }

    /// <returns>The longest step, as a change of view.</returns>
    private double Move(double[] step)
    {
        Similarity StepOf(Place node) => Similarity.FromStep(step.AsSpan(rows[node], Size));

        double largestTurnOrZoom = step.Where((_, row) => row % Size >= 3).Max(Math.Abs);
        double share = Math.Min(1, LongestStep / largestTurnOrZoom);
        step = Array.ConvertAll(step, value => share * value);
        nodes.ForEach(node => node.MapFromCamera *= StepOf(node));
        return Math.Max(largestTurnOrZoom, nodes.Max(node => StepOf(node).Translation.Length * node.InverseDepth));
    }
}
