using System.Text.Encodings.Web;
using System.Text.Json;
using Sparrow.Formats.Maps;

namespace Sparrow.Formats.Outputs;

/// <summary>What only the owner of the odometer knows of a run.</summary>
/// <param name="Health">The odometer's counts.</param>
/// <param name="Dropped">Frames that were not tracked.</param>
/// <param name="CpuMs">The processor time of all threads, from decoded image to done, over all frames.</param>
internal readonly record struct RunTotals(OdometerHealth Health, long Dropped, double CpuMs)
{
    /// <summary>All that were given at any time of the run.</summary>
    public IReadOnlyList<SensorWarning> Warnings { get => field ?? []; init; }

    /// <summary>Null without a map.</summary>
    public MapResult? Map { get; init; }
}

/// <summary>In how many frames each sensor was rejected.</summary>
internal readonly record struct RejectedCounts(long Camera, long Wheels, long Imu)
{
    public RejectedCounts With(SensorSet rejected)
    {
        int Count(SensorSet sensor) => (rejected & sensor) == 0 ? 0 : 1;
        return new(Camera + Count(SensorSet.Camera), Wheels + Count(SensorSet.Wheels), Imu + Count(SensorSet.Imu));
    }
}

/// <summary>The content of <c>summary.json</c>.</summary>
internal sealed record RunSummary(
    long Frames, long Posed, RunTotals Totals, bool Metric, double LatencyMsP50, double LatencyMsP99, double PeakRssMb)
{
    /// <summary>Poses that the wheels or the IMU gave while the camera sent nothing. They are not among <see cref="Posed"/>.</summary>
    public long PosedWithoutImage { get; init; }

    public RejectedCounts Rejected { get; init; }

    /// <summary>The poses that were located in a map as they came.</summary>
    public long Located { get; init; }

    /// <summary>All that the process has used so far, from its start.</summary>
    public double ProcessCpuSeconds { get; } = Environment.CpuUsage.TotalTime.TotalSeconds;

    public double CpuMsPerFrame => Totals.CpuMs / Math.Max(Frames, 1);

    public void Write(Stream stream)
    {
        // The file is never part of a web page, and the URDF's brackets must stay readable.
        using (Utf8JsonWriter json = new(stream, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("frames", Frames);
            json.WriteNumber("posed", Posed);
            json.WriteNumber("posed_without_image", PosedWithoutImage);
            json.WriteNumber("dropped", Totals.Dropped);
            json.WriteNumber("keyframes", Totals.Health.Keyframes);
            json.WriteNumber("restarts", Totals.Health.Restarts);
            json.WriteNumber("failed_factorisations", Totals.Health.Faults.FailedFactorisations);
            json.WriteNumber("rejected_steps", Totals.Health.Faults.RejectedSteps);
            json.WriteNumber("non_finite_values", Totals.Health.Faults.NonFiniteValues);
            json.WriteBoolean("metric", Metric);
            json.WriteNumber("cpu_ms_per_frame", Math.Round(CpuMsPerFrame, 3));
            json.WriteNumber("process_cpu_s", Math.Round(ProcessCpuSeconds, 3));
            json.WriteNumber("latency_ms_p50", Math.Round(LatencyMsP50, 3));
            json.WriteNumber("latency_ms_p99", Math.Round(LatencyMsP99, 3));
            json.WriteNumber("peak_rss_mb", Math.Round(PeakRssMb, 1));
            WriteSensors(json);
            WriteMap(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    private void WriteMap(Utf8JsonWriter json)
    {
        if (Totals.Map is MapResult map)
        {
            json.WriteStartObject("map");
            json.WriteNumber("located", Located);
            json.WriteNumber("places", map.Saved.PlaceCount);
            json.WriteNumber("loops_closed", map.Loops.Closed);
            json.WriteNumber("loops_taken_back", map.Loops.TakenBack);
            json.WriteBoolean("metric", map.Saved.IsMetric);
            json.WriteEndObject();
        }
    }

    private void WriteSensors(Utf8JsonWriter json)
    {
        json.WriteNumber("camera_overruled", Rejected.Camera);
        json.WriteNumber("wheels_overruled", Rejected.Wheels);
        json.WriteNumber("imu_overruled", Rejected.Imu);
        json.WritePropertyName("calibration");
        if (Totals.Health.Calibration is FoundCalibration found)
        {
            CalibrationReport.Write(json, found);
        }
        else
        {
            json.WriteNullValue();
        }

        CalibrationReport.WriteReadout(json, Totals.Health.Readout);
        json.WriteStartObject("warnings");
        foreach (SensorWarning warning in Totals.Warnings)
        {
            json.WriteString(warning.Title, warning.Text);
        }

        json.WriteEndObject();
    }
}
