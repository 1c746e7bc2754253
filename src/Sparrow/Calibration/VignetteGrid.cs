using Sparrow.Cameras;

namespace Sparrow.Calibration;

/// <summary>A vignette of any shape, interpolated between the nodes of a grid over the image.</summary>
internal sealed class VignetteGrid
{
    /// <summary>Keeps a sum of weights off zero, for a node or a spot that was never seen.</summary>
    private const double Tiny = 1e-30;

    private static readonly string[][] RegionNames =
        [["top left", "top", "top right"], ["left", "middle", "right"], ["bottom left", "bottom", "bottom right"]];

    private readonly VignetteSettings settings;
    private readonly Pinhole sensor;
    private readonly int columns;
    private readonly int rows;
    private readonly double[] nodes;

    public VignetteGrid(Pinhole sensor, VignetteSettings settings)
    {
        this.settings = settings;
        double widthAtFourToThree = Math.Sqrt(4.0 / 3 * sensor.Width * sensor.Height);
        double cell = widthAtFourToThree / settings.CellsAcross;
        this.sensor = sensor;
        columns = (int)Math.Ceiling(sensor.Width / cell) + 1;
        rows = (int)Math.Ceiling(sensor.Height / cell) + 1;
        nodes = [.. Enumerable.Repeat(1.0, columns * rows)];
    }

    /// <summary>Says how much of the image has no sightings, and where; null if that is little. A fisheye's rim needs none.</summary>
    public string? Uncovered(List<WallSighting> sightings, DistortedCamera camera)
    {
        double[] support = Support(sightings);
        (double X, double Y)[] gaps = [.. Enumerable.Range(0, nodes.Length)
            .Where(node => support[node] < settings.LeastSupport)
            .Select(node => (X: node % columns / (columns - 1.0), Y: node / columns / (rows - 1.0)))
            .Where(at => camera.Unproject(at.X * (sensor.Width - 1), at.Y * (sensor.Height - 1)) is (double x, double y)
                && double.Hypot(x, y) < settings.WidestCoveredRay)];
        if (gaps.Length <= settings.LargestGap * nodes.Length)
        {
            return null;
        }

        static int Third(double share) => Math.Max((int)Math.Ceiling(3 * share) - 1, 0);
        IEnumerable<string> worst = gaps.CountBy(at => RegionNames[Third(at.Y)][Third(at.X)])
            .OrderByDescending(region => region.Value)
            .Take(settings.NamedGaps)
            .Select(region => region.Key);
        return $"{100.0 * gaps.Length / nodes.Length:0} % ({string.Join(", ", worst)})";
    }

    /// <summary>
    /// Minimises Σ (light − exposure · vignette · wall)² by turns over the wall and the vignette. Returns the RMS residual.
    /// </summary>
    public double Fit(List<WallSighting> sightings, int spots)
    {
        double[] wall = new double[spots];
        double[] weights = [.. sightings.Select(_ => 1.0)];
        double residual = 0;
        for (int round = 0; round < settings.Rounds; round++)
        {
            FitWall(sightings, weights, wall);
            residual = StepVignette(sightings, weights, wall, round == 0 ? double.PositiveInfinity : residual);
        }

        FillGaps(Array.ConvertAll(Support(sightings), support => support >= settings.LeastSupport));
        return residual;
    }

    /// <summary>For each pixel, with the brightest at 1.</summary>
    public float[] ToImage()
    {
        double[] shares =
            [.. Enumerable.Range(0, sensor.Width * sensor.Height).Select(pixel => At(Locate(pixel % sensor.Width, pixel / sensor.Width)))];
        double brightest = shares.Max();
        return Array.ConvertAll(shares, share => (float)Math.Max(share / brightest, 0));
    }

    private void FitWall(List<WallSighting> sightings, double[] weights, double[] wall)
    {
        double[] total = new double[wall.Length];
        Array.Clear(wall);
        foreach ((int index, WallSighting sighting) in sightings.Index())
        {
            double gain = sighting.Exposure * At(Locate(sighting.U, sighting.V));
            wall[sighting.Spot] += weights[index] * gain * sighting.Light;
            total[sighting.Spot] += weights[index] * gain * gain;
        }

        for (int spot = 0; spot < wall.Length; spot++)
        {
            wall[spot] /= total[spot] + Tiny;
        }
    }

    /// <summary>Moves each node by the mean residual around it, and gives outliers, such as a shadow, less weight from now on.</summary>
    private double StepVignette(List<WallSighting> sightings, double[] weights, double[] wall, double noise)
    {
        double[] pull = new double[nodes.Length];
        double[] total = new double[nodes.Length];
        double squares = 0;
        foreach ((int index, WallSighting sighting) in sightings.Index())
        {
            GridPlace place = Locate(sighting.U, sighting.V);
            double gain = sighting.Exposure * wall[sighting.Spot];
            double residual = sighting.Light - gain * At(place);
            weights[index] = 1 / (1 + residual * residual / (settings.SquaredCauchyScale * noise * noise + settings.LeastSquaredScale));
            squares += weights[index] * residual * residual;
            Spread(pull, place, weights[index] * gain * residual);
            Spread(total, place, weights[index] * gain * gain);
        }

        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] += pull[node] / (total[node] + Tiny);
        }

        return Math.Sqrt(squares / weights.Sum());
    }

    private void FillGaps(bool[] isKnown)
    {
        for (int pass = 0; pass < columns + rows; pass++)
        {
            bool[] wasKnown = [.. isKnown];
            foreach (int node in Enumerable.Range(0, nodes.Length).Where(node => !wasKnown[node]))
            {
                double[] known = [.. Neighbours(node).Where(other => wasKnown[other]).Select(other => nodes[other])];
                isKnown[node] = known.Length > 0;
                nodes[node] = isKnown[node] ? known.Average() : 0;
            }
        }
    }

    private IEnumerable<int> Neighbours(int node)
    {
        int row = node / columns;
        int column = node % columns;
        (int Row, int Column)[] around = [(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)];
        return around
            .Where(at => at.Row >= 0 && at.Row < rows && at.Column >= 0 && at.Column < columns)
            .Select(at => at.Row * columns + at.Column);
    }

    private double[] Support(List<WallSighting> sightings)
    {
        double[] support = new double[nodes.Length];
        sightings.ForEach(sighting => Spread(support, Locate(sighting.U, sighting.V), 1));
        return support;
    }

    private GridPlace Locate(double u, double v)
    {
        double x = u * (columns - 1) / sensor.Width;
        double y = v * (rows - 1) / sensor.Height;
        return new((int)y * columns + (int)x, x - (int)x, y - (int)y);
    }

    private double At(GridPlace place) => double.Lerp(
        double.Lerp(nodes[place.Node], nodes[place.Node + 1], place.X),
        double.Lerp(nodes[place.Node + columns], nodes[place.Node + columns + 1], place.X),
        place.Y);

    private void Spread(double[] sums, GridPlace place, double value)
    {
        sums[place.Node] += (1 - place.X) * (1 - place.Y) * value;
        sums[place.Node + 1] += place.X * (1 - place.Y) * value;
        sums[place.Node + columns] += (1 - place.X) * place.Y * value;
        sums[place.Node + columns + 1] += place.X * place.Y * value;
    }

    /// <summary>The node above and left of a pixel, and how far the pixel is towards the next.</summary>
    private readonly record struct GridPlace(int Node, double X, double Y);
}
